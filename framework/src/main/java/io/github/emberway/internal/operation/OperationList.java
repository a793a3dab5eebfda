package io.github.emberway.internal.operation;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.ChainedConditions;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.MissingFieldException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Operations that run in order, each perhaps on a condition of its own. */
public record OperationList(List<Entry> entries) {
  /** {@code condition} is its `if`. */
  public record Entry(@Nullable Expression condition, Operation operation) {}

  public List<Operation> operations() {
    return Lists.transform(entries, Entry::operation);
  }

  /** {@code scopes} gives what expressions see, from the fields as they are by then. */
  public Draft apply(Draft start, Function<Map<String, Value>, Scope> scopes, DropCheck drops) {
    List<DropCheck.Stage> stages = drops.isNeeded() ? new ArrayList<>() : null;
    ChainedConditions chain = entries.size() > 1 ? new ChainedConditions(scopes) : null;
    Draft draft = start;
    for (Entry entry : entries) {
      if (draft.deleted()) {
        break;
      }
      Scope scope = scopes.apply(draft.fields());
      EditResult.NoMatch miss = test(entry.condition(), "if", scope);
      Draft next = miss == null ? entry.operation().apply(draft, scope) : passedOver(draft, miss);
      if (stages != null) {
        stages.add(new DropCheck.Stage(draft, next, scope, miss == null));
      }
      Expression condition = entry.condition();
      if (chain != null && condition != null && miss == null) {
        chain.see(
            new ChainedConditions.Case(condition, draft.fields(), next.fields()),
            entry.operation().changes());
      }
      draft = next;
    }
    if (stages != null) {
      drops.review(stages);
    }
    return draft;
  }

  /** Null if the condition under this key holds, or if there is none. */
  public static EditResult.@Nullable NoMatch test(
      @Nullable Expression condition, String key, Scope scope) {
    try {
      return condition == null || condition.test(scope) ? null : new EditResult.NoMatch(null);
    } catch (MissingFieldException e) {
      return new EditResult.NoMatch(e.field());
    } catch (InvalidDataException e) {
      throw new DocumentFailure(
          requireNonNull(condition).where(),
          "test `" + key + "` on",
          String.valueOf(e.getMessage()),
          "",
          null);
    }
  }

  static Draft passedOver(Draft draft, EditResult.NoMatch miss) {
    return miss.missingField() == null ? draft : draft.withMissing(miss.missingField());
  }
}
