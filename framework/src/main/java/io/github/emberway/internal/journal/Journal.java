package io.github.emberway.internal.journal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Stored;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.wire.Pager;
import io.github.emberway.internal.wire.Queries;
import io.github.emberway.internal.wire.Wire;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * One step's before-images. Each batch adds one entry, in its own commit: the images of all its
 * documents, deflated, in one document or, if they are large, in several.
 *
 * @param prefix what the full names of its documents start with
 */
public record Journal(Wire wire, String prefix) {
  private static final int BYTES_PER_DOCUMENT = 900_000;
  private static final String HEAD = ".e.";
  private static final String TAIL = ".t.";

  /**
   * The entries, as a selection to undo, newest first.
   *
   * @param ordered whether a document may be in several, so that they must be undone one by one
   */
  public record Entries(Selection.InParts selection, boolean ordered) {}

  /** The writes that store one batch's entry. {@code reached} tells the step's own documents. */
  public List<Write> record(List<Change> changes, Predicate<String> reached) {
    String key = UUID.randomUUID().toString();
    ByteString packed = pack(changes);
    int pieces = (packed.size() + BYTES_PER_DOCUMENT - 1) / BYTES_PER_DOCUMENT;
    List<Write> writes = new ArrayList<>();
    for (int i = 0; i < pieces; i++) {
      Map<String, Value> fields = Stored.newFields();
      fields.put(
          "data",
          Value.newBuilder()
              .setBytesValue(
                  packed.substring(
                      i * BYTES_PER_DOCUMENT,
                      Math.min(packed.size(), (i + 1) * BYTES_PER_DOCUMENT)))
              .build());
      if (i == 0) {
        boolean ordered =
            changes.stream()
                .anyMatch(
                    change ->
                        change.isCopy()
                            && (Writes.exists(change.before()) || reached.test(change.name())));
        // Every server timestamp in one commit is the same, so "at" tells what the batch's were.
        fields.putAll(
            Map.of(
                "documents",
                Values.of(changes.size()),
                "pieces",
                Values.of(pieces),
                "ordered",
                Values.of(ordered),
                "at",
                Transforms.SERVER_TIMESTAMP));
      }
      writes.add(requireNonNull(Diff.between(Writes.absent(name(key, i)), fields)));
    }
    return writes;
  }

  public Entries entries() {
    RunQueryRequest heads =
        Queries.between(
            Queries.collection(Names.parent(prefix)), prefix + HEAD, prefix + HEAD + "~");
    Pager pager =
        new Pager(
            wire,
            Queries.select(
                heads,
                Set.of(
                    FieldName.of("format"), FieldName.of("documents"), FieldName.of("ordered"))));
    record Head(String key, int documents, Instant stored) {}
    List<Head> all = new ArrayList<>();
    boolean ordered = false;
    while (!pager.isDone()) {
      for (Document document : pager.next(1_000, 1 << 20).documents()) {
        Stored stored = Stored.open(document);
        all.add(
            new Head(
                document.getName().substring((prefix + HEAD).length()),
                (int) stored.number("documents"),
                Values.instant(document.getCreateTime())));
        ordered |= stored.flag("ordered");
      }
    }
    Map<String, Integer> sizes = new LinkedHashMap<>();
    all.stream()
        .sorted(Comparator.comparing(Head::stored).reversed())
        .forEach(head -> sizes.put(head.key(), head.documents()));
    return new Entries(new Selection.InParts(sizes, this::open), ordered);
  }

  private Selection.Part open(String key) {
    Stored head = Stored.open(wire.get(name(key, 0)).last());
    ByteString packed = head.bytes("data");
    for (int i = 1; i < head.number("pieces"); i++) {
      packed = packed.concat(Stored.open(wire.get(name(key, i)).last()).bytes("data"));
    }
    Map<String, List<Image>> byPath = new LinkedHashMap<>();
    Map<String, String> movedFrom = new HashMap<>();
    try (InputStream in = new InflaterInputStream(packed.newInput())) {
      for (Value entry = Value.parseDelimitedFrom(in);
          entry != null;
          entry = Value.parseDelimitedFrom(in)) {
        List<Value> parts = Values.elements(entry);
        String path = parts.get(0).getStringValue();
        byPath.put(path, parts.stream().filter(Value::hasMapValue).map(Image::decode).toList());
        parts.stream()
            .skip(1)
            .filter(Value::hasStringValue)
            .forEach(source -> movedFrom.put(wire.name(path), wire.name(source.getStringValue())));
      }
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          Text.safe(Names.relative(name(key, 0)))
              + " is damaged, so its batch cannot be undone. Put it back as it was.",
          e);
    }
    return new Selection.Part(
        List.copyOf(byPath.keySet()), new Restorer(byPath, movedFrom, Values.of(head.time("at"))));
  }

  private String name(String key, int piece) {
    return piece == 0 ? prefix + HEAD + key : prefix + TAIL + key + "." + piece;
  }

  /** Sources come before their copies, so that undoing a move never leaves a document nowhere. */
  private static ByteString pack(List<Change> changes) {
    Set<String> deleted =
        changes.stream()
            .filter(change -> change.after() == null)
            .map(Change::name)
            .collect(Collectors.toSet());
    ByteString.Output bytes = ByteString.newOutput();
    try (OutputStream out = new BufferedOutputStream(new DeflaterOutputStream(bytes))) {
      for (Change change : Lists.reverse(changes)) {
        Stream<String> names =
            change.isCopy() && deleted.contains(change.source())
                ? Stream.of(change.name(), change.source())
                : Stream.of(change.name());
        Values.array(
                Stream.concat(
                        names.map(name -> Values.of(Names.relative(name))),
                        Image.of(change).stream().map(Image::encode))
                    .toList())
            .writeDelimitedTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteString();
  }
}
