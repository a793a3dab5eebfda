package io.github.emberway.internal.indexfile;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.emberway.ErrorCode;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads one step about indexes. It reports all that is wrong, so its result counts only if nothing
 * was.
 */
public final class IndexStepReader {
  public static final String FILE = "indexFile";
  private static final List<String> LISTS = List.of("indexes", "fieldOverrides", "dropIndexes");
  private static final List<String> KINDS = Stream.concat(LISTS.stream(), Stream.of(FILE)).toList();
  public static final List<String> KEYS = Stream.concat(KINDS.stream(), Stream.of("wait")).toList();

  private final Problems problems;
  private final Map<IndexChange, Position> changes = new LinkedHashMap<>();

  private IndexStepReader(Problems problems) {
    this.problems = problems;
  }

  public static boolean isOne(YamlNode node) {
    return node instanceof YamlNode.Mapping step
        && KINDS.stream().anyMatch(key -> step.get(key) != null);
  }

  /** From the text that a Java migration gives. */
  public static IndexStep parse(String label, String text, NearbyFiles files) {
    Problems problems = new Problems();
    IndexStep step =
        SpecException.attempt(
            problems,
            () -> {
              YamlNode root = YamlTree.read(label + ", in its text", text, problems);
              if (!isOne(root)) {
                throw new SpecException(
                    root, "this needs one of: " + String.join(", ", KINDS) + ".");
              }
              return read(root, files, problems);
            });
    // Not a refusal, since the migration has begun.
    problems.refuseIfAny(ErrorCode.INDEX_FAILED);
    return new IndexStep(label, requireNonNull(step).summary(), step.changes(), step.waits());
  }

  public static IndexStep read(YamlNode node, NearbyFiles files, Problems problems) {
    YamlNode.Mapping step =
        NodeReader.mapping(node, "a step", "- indexFile: firestore.indexes.json");
    NodeReader.checkKeys(step, KEYS, problems);
    IndexStepReader reader = new IndexStepReader(problems);
    reader.readLists(step, new IndexEntryReader(problems, false), LISTS);
    Optional.ofNullable(step.get(FILE))
        .ifPresent(name -> reader.attempt(() -> reader.readFile(name, files)));
    YamlNode wait = step.get("wait");
    return new IndexStep(
        step.where().file() + ":" + step.where().line(),
        KINDS.stream().filter(key -> step.get(key) != null).collect(joining(", ")),
        List.copyOf(reader.changes.keySet()),
        wait == null
            || Boolean.TRUE.equals(
                SpecException.attempt(problems, () -> NodeReader.flag(wait, "`wait`"))));
  }

  private void readFile(YamlNode name, NearbyFiles files) {
    List<String> keys = LISTS.subList(0, 2);
    IndexEntryReader entries = new IndexEntryReader(problems, true);
    YamlNode.Mapping file =
        entries.entry(IndexFile.read(name, files, problems), "the file", "{\"indexes\": []}", keys);
    if (!file.entries().isEmpty() && keys.stream().allMatch(key -> file.get(key) == null)) {
      throw new SpecException(
          file, "this file has neither `indexes` nor `fieldOverrides`. Is it the right one?");
    }
    readLists(file, entries, keys);
  }

  private void readLists(YamlNode.Mapping holder, IndexEntryReader entries, List<String> keys) {
    for (String key : keys) {
      attempt(
          () ->
              IndexEntryReader.list(holder.get(key), key)
                  .forEach(
                      item ->
                          attempt(
                              () ->
                                  add(
                                      item,
                                      switch (key) {
                                        case "indexes" ->
                                            new IndexChange.Create(entries.index(item));
                                        case "dropIndexes" ->
                                            new IndexChange.Drop(entries.index(item));
                                        default -> entries.override(item);
                                      }))));
    }
  }

  private void add(YamlNode entry, IndexChange change) {
    changes.forEach(
        (earlier, where) -> {
          if (contradict(earlier, change)) {
            throw new SpecException(
                entry, "this entry contradicts the one at " + where + ". Keep one of them.");
          }
        });
    changes.putIfAbsent(change, entry.where());
  }

  private static boolean contradict(IndexChange a, IndexChange b) {
    if (a instanceof IndexChange.SetField one && b instanceof IndexChange.SetField other) {
      return one.setting().key().equals(other.setting().key())
          && one.parts().stream()
              .anyMatch(
                  part ->
                      other.parts().stream()
                          .anyMatch(twin -> part.ofTtl() == twin.ofTtl() && !part.equals(twin)));
    }
    if (a instanceof IndexChange.Drop && b instanceof IndexChange.Create) {
      return contradict(b, a);
    }
    return a instanceof IndexChange.Create create
        && b instanceof IndexChange.Drop drop
        && create.index().asListed(false).equals(drop.index().asListed(false));
  }

  private void attempt(Runnable part) {
    SpecException.attempt(
        problems,
        () -> {
          part.run();
          return part;
        });
  }
}
