package io.github.emberway.internal.operation;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.loss.FirstChange;
import io.github.emberway.internal.loss.Recoding;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.MissingFieldException;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Operations that run in order, each perhaps on a condition of its own.
 *
 * @param reworks whether two of them may give a value to the same field
 * @param repeatsAnIf whether two of them have the same condition
 */
public record OperationList(List<Entry> entries, boolean reworks, boolean repeatsAnIf) {
  /** {@code condition} is its `if`. */
  public record Entry(@Nullable Expression condition, Operation operation) {
    private boolean overlaps(Entry other) {
      return !operation.removesFields()
          && operation.changes().stream()
              .anyMatch(field -> other.operation.changes().stream().anyMatch(field::overlaps));
    }

    private boolean hasTheSameCondition(Entry other) {
      return condition != null
          && other.condition != null
          && condition.tokens().equals(other.condition.tokens());
    }

    private boolean setsWhatItTests() {
      return Sets.union(readBy(condition, "doc"), readBy(condition, "item")).stream()
          .anyMatch(field -> operation.fills().stream().anyMatch(field::overlaps));
    }

    /** Whether it gives the field another fixed value, without having looked at it. */
    private boolean overrules(Entry earlier, FieldName field) {
      Value value = operation.constants().get(field);
      return value != null
          && !(operation instanceof DefaultsOperation)
          && !value.equals(earlier.operation.constants().get(field))
          && !Values.isMap(value)
          && !Transforms.buildsOnTheOldValue(value)
          && !setsWhatItTests();
    }

    private boolean holdsIn(Scope scope) {
      try {
        return test(condition, "if", scope) == null;
      } catch (DocumentFailure e) {
        return false;
      }
    }

    private Recoding.Trial trial(Draft draft, Function<Map<String, Value>, Scope> scopes) {
      return fields -> {
        Scope scope = scopes.apply(fields).quiet();
        try {
          return test(condition, "if", scope) == null
              ? operation.apply(draft.withFields(fields), scope).fields()
              : fields;
        } catch (InvalidDataException | DocumentFailure e) {
          return null;
        }
      };
    }
  }

  public OperationList(List<Entry> entries) {
    this(entries, anyPair(entries, Entry::overlaps), anyPair(entries, Entry::hasTheSameCondition));
  }

  /** {@code test} takes the later entry first. */
  private static boolean anyPair(List<Entry> entries, BiPredicate<Entry, Entry> test) {
    return IntStream.range(1, entries.size())
        .anyMatch(
            i -> entries.subList(0, i).stream().anyMatch(one -> test.test(entries.get(i), one)));
  }

  public List<Operation> operations() {
    return Lists.transform(entries, Entry::operation);
  }

  /**
   * A field that the step both tests and sets marks a document as converted. It has to stay with a
   * converted value that stays, or the next run would convert that again.
   *
   * @param tested the fields that decide whether the list is applied at all
   * @param variable what its expressions call the fields' holder
   */
  public FieldOrigins withConditions(
      FieldOrigins origins, Set<FieldName> tested, String variable, boolean writesElsewhere) {
    FieldOrigins all = origins.choosing(List.of(FieldName.WHOLE), tested);
    Set<FieldName> testedAnywhere = new HashSet<>(tested);
    Set<FieldName> reworked = new HashSet<>();
    for (Entry entry : entries) {
      Set<FieldName> read = readBy(entry.condition(), variable);
      all = all.choosing(entry.operation().fills(), read);
      testedAnywhere.addAll(read);
      Map<FieldName, Value> constants = entry.operation().constants();
      reworked.addAll(Sets.intersection(constants.keySet(), read));
      reworked.addAll(Maps.filterValues(constants, Transforms::buildsOnTheOldValue).keySet());
    }
    return all.testing(testedAnywhere, reworked, writesElsewhere);
  }

  public static Set<FieldName> readBy(@Nullable Expression condition, String variable) {
    return condition == null ? Set.of() : Set.copyOf(condition.usage().inside(variable));
  }

  /** {@code scopes} gives what expressions see, from the fields as they are by then. */
  public Draft apply(Draft start, Function<Map<String, Value>, Scope> scopes, DropCheck drops) {
    List<DropCheck.Stage> stages = drops.isNeeded() ? new ArrayList<>() : null;
    List<FirstChange> recoded = reworks ? new ArrayList<>() : null;
    List<Entry> ran = reworks ? new ArrayList<>() : null;
    Draft draft = start;
    for (Entry entry : entries) {
      if (draft.deleted()) {
        break;
      }
      Scope scope = scopes.apply(draft.fields());
      EditResult.NoMatch miss = test(entry.condition(), "if", scope);
      Draft next = miss == null ? entry.operation().apply(draft, scope) : passedOver(draft, miss);
      if (miss != null && repeatsAnIf) {
        doubtIfItHeldBefore(entry, start, scopes);
      }
      if (stages != null) {
        stages.add(new DropCheck.Stage(draft, next, scope, miss == null));
      }
      if (recoded != null && !next.fields().equals(draft.fields())) {
        followRecodings(entry, draft, next.fields(), scopes, recoded);
      }
      if (ran != null && miss == null) {
        ran.add(entry);
      }
      if (repeatsAnIf && next.deleted()) {
        doubtALaterTwin(entry, scope);
      }
      draft = next;
    }
    if (stages != null) {
      drops.review(stages);
    }
    if (ran != null) {
      doubtWhatIsAlwaysOverruled(ran, scopes.apply(draft.fields()).doubts());
    }
    return draft;
  }

  /** Whether the `if` at one of these places is false when its turn comes. No side effects. */
  public boolean passesOver(
      Draft start, Function<Map<String, Value>, Scope> scopes, Set<Integer> places) {
    Draft draft = start;
    for (int i = 0; i < entries.size() && !draft.deleted(); i++) {
      Scope scope = scopes.apply(draft.fields()).quiet();
      if (entries.get(i).holdsIn(scope)) {
        draft = entries.get(i).operation().apply(draft, scope);
      } else if (places.contains(i)) {
        return true;
      }
    }
    return false;
  }

  /** The `if` of each operation that has one. */
  public Stream<Expression> conditions() {
    return entries.stream().flatMap(entry -> Stream.ofNullable(entry.condition()));
  }

  /** One document that keeps the value of a case shows that the order of the cases is meant. */
  private static void doubtWhatIsAlwaysOverruled(List<Entry> ran, Doubts doubts) {
    for (int i = 0; i < ran.size(); i++) {
      Entry entry = ran.get(i);
      if (entry.condition() == null) {
        continue;
      }
      Doubts.Place place = new Doubts.Place(entry.condition().where(), "a case that is overruled");
      if (doubts.isCleared(place)) {
        continue;
      }
      List<Entry> later = ran.subList(i + 1, ran.size());
      Set<FieldName> fields = entry.operation().constants().keySet();
      if (!fields.isEmpty()
          && fields.stream()
              .allMatch(field -> later.stream().anyMatch(one -> one.overrules(entry, field)))) {
        doubts.suspect(
            place,
            () ->
                "wherever this `if` holds, a later operation sets "
                    + Collections.min(fields)
                    + " again, so no document keeps this value. Put the narrowest case last.");
      } else {
        doubts.clear(place);
      }
    }
  }

  /** For an entry that has deleted or moved the document. */
  private void doubtALaterTwin(Entry entry, Scope scope) {
    entries.subList(entries.indexOf(entry) + 1, entries.size()).stream()
        .filter(entry::hasTheSameCondition)
        .findFirst()
        .ifPresent(
            twin ->
                scope.doubt(
                    requireNonNull(twin.condition()).where(),
                    "an `if` after the document is gone",
                    path ->
                        "an earlier operation has the same `if`, and has moved or deleted the"
                            + " document by then, such as "
                            + path
                            + ". Put that operation last."));
  }

  /** One that sets what it tests is a fallback, and is meant to see the earlier operations. */
  private void doubtIfItHeldBefore(
      Entry entry, Draft start, Function<Map<String, Value>, Scope> scopes) {
    Expression condition = requireNonNull(entry.condition());
    Scope scope = scopes.apply(start.fields());
    Doubts.Place place = new Doubts.Place(condition.where(), "the same `if` again");
    if (scope.doubts().isCertain(place) || !scope.doubts().isWorthALook(place)) {
      return;
    }
    if (entries.subList(0, entries.indexOf(entry)).stream().anyMatch(entry::hasTheSameCondition)
        && !entry.setsWhatItTests()
        && entry.holdsIn(scope.quiet())) {
      scope.doubt(
          condition.where(),
          place.subject(),
          path ->
              "an earlier operation has the same `if`, and has made it false by then, such as in "
                  + path
                  + ". Change the tested field last.");
    }
  }

  /** Only an operation that has an expression can tell one case from another. */
  private static void followRecodings(
      Entry entry,
      Draft before,
      Map<String, Value> after,
      Function<Map<String, Value>, Scope> scopes,
      List<FirstChange> earlier) {
    Expression first =
        entry.condition() != null
            ? entry.condition()
            : Iterables.getFirst(entry.operation().expressions(), null);
    Scope scope = scopes.apply(before.fields());
    Doubts.Place place = new Doubts.Place(first == null ? null : first.where(), "a second change");
    if (first == null || scope.doubts().isCertain(place) || !scope.doubts().isWorthALook(place)) {
      return;
    }
    Recoding.Trial trial = entry.trial(before, scopes);
    earlier.stream()
        .filter(one -> one.isChangedAgain(before.fields(), after, trial))
        .findFirst()
        .ifPresent(
            one ->
                scope.doubt(
                    first.where(),
                    place.subject(),
                    path ->
                        "this also holds where an earlier operation has just set "
                            + one.shown()
                            + ", so those documents change twice, such as "
                            + path
                            + ". Use one `derive` with `? :`."));
    earlier.addAll(FirstChange.of(before.fields(), after, trial));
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
