package io.github.emberway.internal.spec;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cuts each step out of its file as its author wrote it, for a reviewer to read. */
public final class StepTexts {
  private static final int MOST_LINES = 60;
  private static final int LONGEST_LINE = 300;

  /** Under these, a field's name is followed by another name or an expression, and by no value. */
  private static final Set<String> WITHOUT_VALUES = Set.of("derive", "rename", "lookup");

  private final List<String> lines;
  private final Set<String> maskedNames;

  private StepTexts(String text, List<String> masks) {
    this.lines = new ArrayList<>(text.replace('\t', ' ').lines().toList());
    this.maskedNames =
        masks.stream()
            .flatMap(
                mask ->
                    Lists.reverse(FieldName.parse(mask).segments()).stream()
                        .filter(segment -> !segment.equals("*"))
                        .limit(1))
            .flatMap(name -> Stream.of(name, name.replaceFirst("\\[[0-9*]*]$", "")))
            .collect(Collectors.toSet());
  }

  /** By their numbers. What the file gives to a field in {@code masks} is left out. */
  public static Map<Integer, String> of(Spec spec, List<String> masks) {
    String text = Spec.decode("", spec.source().asReadOnlyByteBuffer());
    YamlNode.Mapping file = (YamlNode.Mapping) YamlTree.read("", text, new Problems());
    List<YamlNode> steps = ((YamlNode.Sequence) requireNonNull(file.get("steps"))).items();
    StepTexts texts = new StepTexts(text, masks);
    NavigableSet<Integer> starts = new TreeSet<>();
    steps.forEach(step -> starts.add(texts.withComments(step.where().line() - 1)));
    file.entries().values().forEach(entry -> starts.add(entry.key().where().line() - 1));
    steps.forEach(texts::hideValues);
    Map<Integer, String> byNumber = new HashMap<>();
    for (YamlNode step : steps) {
      int line = step.where().line() - 1;
      byNumber.put(
          byNumber.size() + 1,
          texts.between(
              requireNonNull(starts.floor(line)),
              Objects.requireNonNullElse(starts.higher(line), texts.lines.size())));
    }
    return byNumber;
  }

  /** The first of the comments that stand right above a line, or else that line. */
  private int withComments(int line) {
    int first = Math.min(line, lines.size() - 1);
    while (first > 0 && lines.get(first - 1).strip().matches("#.*|-")) {
      first--;
    }
    return first;
  }

  private void hideValues(YamlNode node) {
    if (node instanceof YamlNode.Sequence list) {
      list.items().forEach(this::hideValues);
    } else if (node instanceof YamlNode.Mapping map) {
      map.entries()
          .forEach(
              (key, entry) -> {
                boolean isFilterValue =
                    !key.equals("field")
                        && map.get("field") instanceof YamlNode.Scalar field
                        && isMasked(field.text());
                if (isMasked(key) || isFilterValue) {
                  hide(entry.value());
                } else if (!WITHOUT_VALUES.contains(key)) {
                  hideValues(entry.value());
                }
              });
    }
  }

  private boolean isMasked(String path) {
    return Splitter.on('.').splitToStream(path.replace("`", "")).anyMatch(maskedNames::contains)
        || maskedNames.contains(path);
  }

  /** A node does not know its end, so the rest of its line goes, and the deeper lines after it. */
  private void hide(YamlNode value) {
    int first = Math.min(value.where().line(), lines.size()) - 1;
    String line = lines.get(first);
    int column = value.where().column() - 1;
    if (column <= line.length()) {
      lines.set(first, line.substring(0, column) + "(masked)");
    }
    for (int next = first + 1;
        next < lines.size()
            && (lines.get(next).isBlank() || indent(lines.get(next)) > indent(line));
        next++) {
      lines.set(next, "");
    }
    if (value instanceof YamlNode.Sequence list) {
      list.items().forEach(this::hide);
    } else if (value instanceof YamlNode.Mapping map) {
      map.entries().values().forEach(entry -> hide(entry.value()));
    }
  }

  private String between(int from, int to) {
    List<String> own = lines.subList(from, to).stream().filter(line -> !line.isBlank()).toList();
    int shared = own.stream().mapToInt(StepTexts::indent).min().orElse(0);
    return own.stream()
            .limit(MOST_LINES)
            .map(line -> Text.shorten(line.substring(shared), LONGEST_LINE))
            .collect(joining("\n"))
        + (own.size() > MOST_LINES
            ? "\n# ... and " + Text.count(own.size() - MOST_LINES, "more line")
            : "");
  }

  private static int indent(String line) {
    return line.length() - line.stripLeading().length();
  }
}
