package io.github.emberway.internal.operation;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** {@code assert}: fails at a document where a condition is false or cannot be evaluated. */
public final class AssertOperation implements Operation {
  private final Expression condition;

  AssertOperation(Arguments arguments) {
    this.condition = arguments.predicate();
  }

  public Expression condition() {
    return condition;
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    return DocumentFailure.blame(
        condition.where(),
        () -> "accept",
        () -> {
          if (!condition.test(scope)) {
            throw new InvalidDataException("the assert is false");
          }
          return draft;
        });
  }

  @Override
  public Collection<FieldName> fields() {
    return List.of();
  }

  @Override
  public List<Expression> expressions() {
    return List.of(condition);
  }

  @Override
  public Stream<FieldName> carries(String variable) {
    return Stream.empty();
  }
}
