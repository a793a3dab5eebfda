package io.github.emberway.internal.expression;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Notices two `if`s that were meant as two cases, where the first turns a value into one of the
 * second's. One serves the operations on one document or element. Not thread-safe.
 */
public final class ChainedConditions {
  /** An operation whose condition has held, with the fields before and after it. */
  public record Case(Expression condition, Map<String, Value> before, Map<String, Value> after) {
    private boolean recodes(FieldName field) {
      Value was = Fields.get(before, field);
      Value is = Fields.get(after, field);
      return was != null && is != null && !was.equals(is) && new Replacement(was, is).recodes();
    }
  }

  private final Function<Map<String, Value>, Scope> scopes;
  private final List<Case> earlier = new ArrayList<>();

  /** {@code scopes} gives what expressions see, from the fields as they are by then. */
  public ChainedConditions(Function<Map<String, Value>, Scope> scopes) {
    this.scopes = scopes;
  }

  /** {@code changes} are the fields that the operation may have changed. */
  public void see(Case next, Collection<FieldName> changes) {
    for (Case first : earlier) {
      for (FieldName field : changes) {
        if (!field.equals(FieldName.WHOLE)
            && first.recodes(field)
            && !Objects.equals(Fields.get(next.before(), field), Fields.get(next.after(), field))) {
          check(first, next.condition(), field);
        }
      }
    }
    earlier.add(next);
  }

  private void check(Case first, Expression second, FieldName field) {
    Scope before = scopes.apply(first.before());
    String subject = "the second change of " + field;
    if (!before.doubts().isCertain(new Doubts.Place(second.where(), subject))
        && second.wouldMiss(before)
        && first.condition().wouldMiss(scopes.apply(first.after()))) {
      before.doubt(
          second.where(),
          subject,
          path ->
              "this `if` also holds where an earlier operation has just set "
                  + field
                  + ", so those documents change twice, such as "
                  + path
                  + ". Use one `derive` with `? :`.");
    }
  }
}
