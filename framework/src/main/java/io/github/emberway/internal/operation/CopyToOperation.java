package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.traverse.OnConflict;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code copyTo}: writes the document at another path as well. */
class CopyToOperation implements Operation {
  private final Expression target;
  private final OnConflict onConflict;
  private final String madeBy;
  private final boolean recursive;

  CopyToOperation(Arguments arguments) {
    this.target = arguments.path();
    this.madeBy = arguments.where().toString();
    this.onConflict = arguments.onConflict();
    this.recursive = arguments.recursive();
  }

  @Override
  public final Draft apply(Draft draft, Scope scope) {
    return DocumentFailure.blame(
        target.where(),
        () -> "find the target of",
        () -> {
          Value path = target.value(scope);
          return path == null
              ? draft
              : send(
                  draft,
                  new Draft.Copy(
                      Expression.documentName(path, scope.environment()),
                      draft.fields(),
                      onConflict,
                      recursive ? Draft.Copy.Kind.WITH_TREE : Draft.Copy.Kind.ALONE,
                      madeBy));
        });
  }

  @Override
  public final @Nullable Collection<FieldName> fields() {
    return null;
  }

  @Override
  public final Collection<FieldName> changes() {
    return List.of();
  }

  @Override
  public final Optional<Expression> target() {
    return Optional.of(target);
  }

  @Override
  public final List<Expression> expressions() {
    return List.of(target);
  }

  @Override
  public final boolean isRecursive() {
    return recursive;
  }

  Draft send(Draft draft, Draft.Copy copy) {
    return draft.copyTo(copy);
  }
}
