package io.github.emberway.internal.expression;

import io.github.emberway.internal.step.Doubts;
import java.util.List;
import java.util.function.Predicate;

/** Notices a call that means one thing for some values and another for others, and meets both. */
final class TwoMeaningsCheck implements ExpressionWatch.Check {
  static final Predicate<Object> A_TEXT = value -> value instanceof String text && !text.isEmpty();

  private final List<Long> operands;
  private final Doubts.Place place;
  private final Predicate<Object> isUsual;
  private final Predicate<Object> isOther;
  private final String clause;

  /** Each of these is cleared once the call has met such values. */
  private final Doubts.Place usual;

  private final Doubts.Place others;

  TwoMeaningsCheck(
      List<Long> operands,
      Doubts.Place place,
      Predicate<Object> isUsual,
      Predicate<Object> isOther,
      String clause) {
    this.operands = operands;
    this.place = place;
    this.isUsual = isUsual;
    this.isOther = isOther;
    this.clause = clause;
    this.usual = new Doubts.Place(place.where(), operands + " as usual, where it " + clause);
    this.others =
        new Doubts.Place(place.where(), operands + " as other values, where it " + clause);
  }

  @Override
  public List<Long> operands() {
    return operands;
  }

  /** The shortcut answers such calls only for texts, which matter if they are the usual values. */
  @Override
  public boolean isOpen(Doubts doubts) {
    return isUsual.test("a") && !doubts.isCleared(usual);
  }

  @Override
  public void see(Object first, Object last, Doubts doubts) {
    if (isOther.test(first) && isOther.test(last)) {
      doubts.clear(others);
    } else if (isUsual.test(first) && isUsual.test(last)) {
      doubts.clear(usual);
    }
    if (doubts.isCleared(others) && doubts.isCleared(usual)) {
      doubts.raise(place, () -> place.subject() + " " + clause);
    }
  }
}
