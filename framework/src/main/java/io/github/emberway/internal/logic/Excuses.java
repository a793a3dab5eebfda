package io.github.emberway.internal.logic;

import com.google.common.collect.Iterables;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.operation.EachOperation;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells whether the rest of a step answers a doubt that one of its expressions has raised. */
record Excuses(StepReach reach, Editor editor) {
  /** Is matched against an expression's tokens, each with a line break after it. */
  private static final Pattern TEST_FOR_PRESENCE =
      Pattern.compile(
          "^has\\n\\(\\n[^()]*+\\)\\n|^.*\\n(]\\n)?\\.\\nhasValue\\n|^\".*\\nin\\n",
          Pattern.MULTILINE);

  boolean leaveOpen(Doubts.Doubt doubt) {
    Doubts.Place place = doubt.place();
    return filledInElements().noneMatch(field -> place.subject().equals("item." + field))
        && switch (place.excuse()) {
          case NONE -> true;
          case MENDS_TEXTS -> !mendsTexts() || place.fields().stream().noneMatch(editor::fillsIn);
          case ONLY_ASKS_IF_FOUND -> reach.readOf(place.subject()).findAny().isPresent();
          case USES_THE_FIELD ->
              place.fields().stream().noneMatch(path -> changes(path) || reads(path));
        };
  }

  /** Those that it gives to the elements of a list or a map, which may well lack them so far. */
  private Stream<FieldName> filledInElements() {
    return inElements()
        .filter(one -> !(one instanceof EachOperation))
        .flatMap(one -> one.fills().stream());
  }

  private Stream<Operation> inElements() {
    return reach.inElements().map(Operation.InElement::operation);
  }

  /** Where a variable may stand for any element or value, only the field's own name counts. */
  private boolean changes(FieldName path) {
    List<String> parts = path.segments();
    FieldName field = new FieldName(parts.subList(1, parts.size()));
    Stream<FieldName> inDocument = editor.changedFields().stream();
    Stream<FieldName> inElements = inElements().flatMap(one -> one.changes().stream());
    Predicate<FieldName> hasItsName = one -> one.segments().contains(Iterables.getLast(parts));
    return switch (parts.get(0)) {
      case "doc" -> inDocument.anyMatch(one -> one.startsWith(field));
      case "item" -> inElements.anyMatch(one -> one.startsWith(field));
      case "" -> Stream.concat(inDocument, inElements).anyMatch(hasItsName);
      default -> inElements.anyMatch(hasItsName);
    };
  }

  /** Whether it reads a field of this one's name, at any depth. */
  private boolean reads(FieldName path) {
    String key = Iterables.getLast(path.segments());
    return reach.expressions().stream()
        .map(one -> String.join("\n", one.tokens()) + "\n")
        .flatMap(tokens -> TEST_FOR_PRESENCE.matcher(tokens).replaceAll("").lines())
        .anyMatch(token -> token.equals(key) || token.endsWith('"' + key));
  }

  /**
   * Whether it trims texts or changes their case, or writes a text that it also compares with in
   * some case.
   */
  private boolean mendsTexts() {
    List<String> written =
        reach.logic().operations().stream()
            .flatMap(one -> one.constants().values().stream())
            .filter(Value::hasStringValue)
            .map(text -> '"' + text.getStringValue())
            .toList();
    return reach.expressions().stream()
        .flatMap(one -> one.tokens().stream())
        .anyMatch(
            token ->
                token.matches("(lower|upper)(Ascii)?|trim")
                    || written.stream().anyMatch(token::equalsIgnoreCase));
  }
}
