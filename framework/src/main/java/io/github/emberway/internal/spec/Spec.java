package io.github.emberway.internal.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.loss.Lineage;
import io.github.emberway.internal.operation.DocumentsOperation;
import io.github.emberway.internal.operation.PathTemplate;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import io.github.emberway.internal.yaml.YamlTypos;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A migration file. Reading one is cheap and gives its checksum; only a file that is about to run
 * needs {@link #check}, which compiles its expressions.
 */
public final class Spec {

  static final List<String> KEYS = List.of("description", "reversible", "steps");

  private static final int MAX_BYTES = 1 << 20;

  // Both by the step's number.
  private final Map<Integer, StepSpec> steps = new TreeMap<>();
  private final Map<Integer, IndexStep> indexSteps = new TreeMap<>();
  private boolean readsOtherFiles;
  private @Nullable String description;
  private boolean reversible;
  private boolean unfinished;

  private final ByteString source;

  private Spec(ByteBuffer bytes) {
    this.source = ByteString.copyFrom(bytes.duplicate());
  }

  /** If this adds to {@code problems}, the result is good for {@link #check} and nothing else. */
  public static Spec read(String file, ByteBuffer bytes, NearbyFiles nearby, Problems problems) {
    Spec spec = new Spec(bytes);
    StepPartsReader parts = new StepPartsReader(problems);
    int before = problems.reports();
    String text = parts.attempt(() -> decode(file, bytes));
    if (text != null) {
      parts.each(
          List.of(text), all -> spec.read(YamlTree.read(file, all, problems), nearby, problems));
      if (problems.reports() > before) {
        YamlTypos.namePastedCauses(file, text, problems);
      }
    }
    return spec;
  }

  public @Nullable String description() {
    return description;
  }

  /** The file's bytes. */
  public ByteString source() {
    return source;
  }

  public boolean isReversible() {
    return reversible;
  }

  public int stepCount() {
    return steps.size() + indexSteps.size();
  }

  /** Whether it has yet to be given a step, as a file from {@code create} has. */
  public boolean isUnfinished() {
    return unfinished;
  }

  /** Whether its checksum also rests on files beside it. */
  public boolean readsOtherFiles() {
    return readsOtherFiles;
  }

  /** By their numbers, in order. */
  public Map<Integer, IndexStep> indexSteps() {
    return Collections.unmodifiableMap(indexSteps);
  }

  public String checksum() {
    return Digest.of(
        Values.map(
            Map.of(
                "reversible",
                Values.of(reversible),
                "steps",
                Values.array(inOrder(StepSpec::meaning, IndexStep::meaning)))));
  }

  /**
   * Compiles the expressions and checks the paths.
   *
   * @param needsParams whether a param with no value is a problem
   */
  public void check(Environment environment, boolean needsParams, Problems problems) {
    Function<String, @Nullable String> params =
        name ->
            needsParams
                ? environment.params().get(name)
                : environment.params().getOrDefault(name, name);
    StepPartsReader checker = new StepPartsReader(problems);
    for (StepSpec step : steps.values()) {
      int before = problems.reports();
      checker.each(
          step.parts().paths(),
          path -> {
            String resolved =
                SpecException.check(
                    path.where(),
                    "the path " + Text.quote(path.text()),
                    () -> path.resolve(params));
            if (step.parts().targets().contains(path) && environment.isHistory(resolved)) {
              throw new SpecException(
                  path.where(), resolved + " belongs to the history, which no step may touch.");
            }
          });
      checker.each(
          step.parts().valueParams().entrySet(),
          use ->
              SpecException.check(
                  use.getValue(),
                  "this !param",
                  () -> PathTemplate.given(use.getKey(), params.apply(use.getKey()))));
      for (Expression expression : step.parts().expressions()) {
        if (expression.tokens().stream().anyMatch(YamlTypos.INVISIBLE::contains)) {
          problems.add(expression.where(), YamlTypos.USE_SPACE);
        } else if (expression.check(problems)) {
          step.logic().checkVariables(expression, problems);
          expression.usage().requiredParams().stream()
              .filter(name -> params.apply(name) == null)
              .forEach(
                  name ->
                      problems.add(
                          expression.where(),
                          Text.safe(
                              "params has no value for `"
                                  + name
                                  + "`. Pass one, as in "
                                  + name
                                  + "=VALUE.")));
        }
      }
      if (needsParams
          && problems.reports() == before
          && step.source() == null
          && !step.logic().operations().isEmpty()
          && step.logic().operations().get(0) instanceof DocumentsOperation documents) {
        checker.attempt(
            () ->
                SpecException.check(step.where(), "this step", () -> documents.names(environment)));
      }
    }
  }

  /**
   * The first parts of the paths of its steps and of the texts in its expressions, which hold the
   * top-level collections that it names.
   */
  public Set<String> collectionIds() {
    return steps.values().stream()
        .map(StepSpec::parts)
        .flatMap(
            parts ->
                Stream.concat(
                    parts.targets().stream().map(PathTemplate::text),
                    parts.expressions().stream()
                        .flatMap(one -> one.tokens().stream())
                        .filter(token -> token.startsWith("\""))
                        .map(token -> token.substring(1))))
        .map(path -> path.replaceFirst("(?s)/.*", ""))
        .collect(Collectors.toSet());
  }

  public boolean mentionsParams() {
    return steps.values().stream().anyMatch(StepSpec::mentionsParams);
  }

  /** The names of the params that it reads, or null if it may read any. Needs a {@link #check}. */
  public @Nullable Set<String> params() {
    Set<String> used = new HashSet<>();
    for (StepSpec step : steps.values()) {
      Set<String> names = step.params();
      if (names == null) {
        return null;
      }
      used.addAll(names);
    }
    return used;
  }

  /** The params in the query of a step, which counts from 1. */
  public Set<String> queryParams(int step) {
    StepSpec spec = steps.get(step);
    StepSource source = spec == null ? null : spec.source();
    return source == null
        ? Set.of()
        : source.filters().stream()
            .flatMap(filter -> filter.operand().params().stream())
            .collect(Collectors.toSet());
  }

  /** The params without which it cannot run. Needs a {@link #check}. */
  public Set<String> neededParams() {
    return steps.values().stream()
        .flatMap(step -> step.neededParams().stream())
        .collect(Collectors.toSet());
  }

  /** One for each step over documents. {@code params} are the names of those that the run has. */
  public List<StepMistakes> review(Set<String> params) {
    return steps.values().stream()
        .map(step -> step.parts().review(params, step.logic().lookups().keySet()))
        .toList();
  }

  /** Needs a {@link #check} of the same params that found nothing. */
  public List<MigrationStep> bind(Environment environment, Tuning tuning) {
    return inOrder(step -> step.bind(environment, tuning), step -> step);
  }

  /**
   * What its steps do to fields. It passes over a step whose params are not given, and is empty if
   * the file could not run with those that are.
   */
  public List<Lineage.Pass> passes(Environment environment) {
    Problems problems = new Problems();
    check(environment, false, problems);
    if (problems.any()) {
      return List.of();
    }
    return steps.values().stream()
        .filter(step -> environment.params().keySet().containsAll(step.neededParams()))
        .flatMap(
            step ->
                Stream.ofNullable(step.source())
                    .filter(source -> !(source instanceof StepSource.FileRows))
                    .map(
                        source ->
                            new Lineage.Pass(
                                step.label(),
                                source.in(environment),
                                step.logic().drops().flows())))
        .toList();
  }

  /**
   * Only the step over documents with this number, so that the files of others need not be at hand.
   */
  public Step bind(int number, Environment environment, Tuning tuning) {
    return requireNonNull(steps.get(number)).bind(environment, tuning);
  }

  static String decode(String file, ByteBuffer bytes) {
    try {
      String text = bytes.remaining() > 3 * MAX_BYTES ? null : SourceText.decode(bytes);
      // Measured as UTF-8 with line feeds, so that the limit does not depend on how the file was
      // saved.
      if (text == null || text.getBytes(UTF_8).length > MAX_BYTES) {
        throw new SpecException(
            new Position(file, 1, 1),
            "the file is larger than the limit of 1 MiB. Split it into several migrations.");
      }
      return text;
    } catch (SourceText.NotTextException e) {
      throw new SpecException(e.where(file), String.valueOf(e.getMessage()));
    }
  }

  private <T> List<T> inOrder(Function<StepSpec, T> ofDocuments, Function<IndexStep, T> ofIndexes) {
    Map<Integer, T> all = new TreeMap<>(Maps.transformValues(steps, ofDocuments::apply));
    all.putAll(Maps.transformValues(indexSteps, ofIndexes::apply));
    return List.copyOf(all.values());
  }

  private void readStep(YamlNode step, NearbyFiles nearby, Problems problems) {
    if (IndexStepReader.isOne(step)) {
      readsOtherFiles |= ((YamlNode.Mapping) step).get(IndexStepReader.FILE) != null;
      indexSteps.put(stepCount() + 1, IndexStepReader.read(step, nearby, problems));
    } else {
      readsOtherFiles |= step instanceof YamlNode.Mapping keys && keys.get("file") != null;
      steps.put(stepCount() + 1, StepReader.read(step, nearby, new StepPartsReader(problems)));
    }
  }

  private void read(YamlNode root, NearbyFiles nearby, Problems problems) {
    YamlNode.Mapping file = NodeReader.mapping(root, "the file", "steps: [...]");
    StepPartsReader parts = new StepPartsReader(problems);
    Set<String> meant = NodeReader.checkKeys(file, KEYS, problems);
    parts.each(
        Stream.ofNullable(file.get("description"))
            .filter(node -> !NodeReader.isEmpty(node))
            .toList(),
        node -> description = NodeReader.text(node, "`description`").strip());
    parts.each(
        Stream.ofNullable(file.get("reversible")).toList(),
        node -> reversible = NodeReader.flag(node, "`reversible`"));
    YamlNode list = file.get("steps");
    unfinished =
        list == null
            ? Set.of("description", "reversible").containsAll(file.entries().keySet())
            : NodeReader.isEmpty(list);
    if (list != null) {
      parts.each(
          NodeReader.items(list, "`steps`", "- {collection: users, update: {plan: free}}"),
          step -> readStep(step, nearby, problems));
    } else if (!meant.contains("steps")) {
      throw new SpecException(file, "the file needs `steps:`, with a list of steps under it.");
    }
  }
}
