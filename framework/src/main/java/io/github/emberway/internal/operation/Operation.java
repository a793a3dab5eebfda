package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thing that a step does to a document. Immutable. */
public interface Operation {
  /** Throws {@link DocumentFailure} if the document cannot be migrated. */
  Draft apply(Draft draft, Scope scope);

  /** The fields that it looks at or writes, apart from its expressions; null for all. */
  @Nullable Collection<FieldName> fields();

  /** The fields that it may change in the document itself. */
  default Collection<FieldName> changes() {
    return Objects.requireNonNullElse(fields(), List.of(FieldName.WHOLE));
  }

  /** For each field that it computes or moves, the fields that this is made from. */
  default Map<FieldName, Set<FieldName>> inputs() {
    return Map.of();
  }

  /**
   * What it makes from which fields, and what it removes. {@code reads} gives the fields on which
   * an expression's value depends.
   */
  default Stream<FieldOrigins.Flow> flows(Function<Expression, Set<FieldName>> reads) {
    return inputs().entrySet().stream()
        .flatMap(
            made ->
                made.getValue().stream()
                    .map(from -> new FieldOrigins.Flow(from, made.getKey(), false)));
  }

  /** The values that it gives to fields as they stand in the file. */
  default Map<FieldName, Value> constants() {
    return Map.of();
  }

  /** The fields that hold a value of its making afterwards. */
  default Collection<FieldName> fills() {
    return removesFields() ? inputs().keySet() : changes();
  }

  /** All that it evaluates. */
  default List<Expression> expressions() {
    return List.of();
  }

  /**
   * The fields whose values it may store elsewhere. {@code variable} is what its expressions call
   * the fields' holder.
   */
  default Stream<FieldName> carries(String variable) {
    return expressions().stream().flatMap(one -> one.usage().taken(variable).stream());
  }

  /** The lists and maps of the document whose elements it may store elsewhere one by one. */
  default Stream<FieldName> takesApart() {
    return expressions().stream().flatMap(one -> one.usage().looped().stream());
  }

  /** The fields without which it does nothing, apart from its {@link #inputs}. */
  default Set<FieldName> needs() {
    return Set.of();
  }

  /**
   * An operation that is applied to each element of a list or a map.
   *
   * @param element where its field paths start. It ends in {@link FieldOrigins#SAME_ELEMENT}
   */
  record InElement(FieldName element, Operation operation) {}

  /** The operations that it applies within elements, at any depth. */
  default Stream<InElement> inElements() {
    return Stream.empty();
  }

  /**
   * What a second run would go by within elements, by where their field paths start. See {@link
   * InElement}.
   */
  default Stream<Map.Entry<FieldName, FieldOrigins.Repetition>> repetitionsInElements() {
    return Stream.empty();
  }

  /** Those that choose among elements, at any depth. */
  default Stream<Expression> conditionsInElements() {
    return Stream.empty();
  }

  /** The path of the other documents that it writes, if it writes any. */
  default Optional<Expression> target() {
    return Optional.empty();
  }

  /** Whether it writes the whole document to its {@link #target}. */
  default boolean isCopy() {
    return target().isPresent() && fields() == null;
  }

  /**
   * For one with a {@link #target}: whether it has written all that this field gave it, and passed
   * over nothing.
   */
  default boolean wroteAll(FieldName field, Draft before, Draft after, Scope scope) {
    return after.copies().size() > before.copies().size() || after.ownCopy() != null;
  }

  /** Whether it takes fields away. */
  default boolean removesFields() {
    return false;
  }

  /** Whether it does the same to all that lies below the document. */
  default boolean isRecursive() {
    return false;
  }

  /** Whether it removes the document. */
  default boolean deletes() {
    return false;
  }
}
