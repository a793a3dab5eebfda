package io.github.emberway.internal.expression;

import io.github.emberway.internal.step.Doubts;
import java.util.List;
import java.util.function.Predicate;

/** Notices a call that means one thing for a text and another for other values, and meets both. */
final class TwoMeaningsCheck implements ExpressionWatch.Check {
  private final List<Long> operands;
  private final Doubts.Place place;
  private final Predicate<Object> isOther;
  private final String clause;

  /** Each of these is cleared once the call has met such values. */
  private final Doubts.Place texts;

  private final Doubts.Place others;

  TwoMeaningsCheck(
      List<Long> operands, Doubts.Place place, Predicate<Object> isOther, String clause) {
    this.operands = operands;
    this.place = place;
    this.isOther = isOther;
    this.clause = clause;
    this.texts = new Doubts.Place(place.where(), operands + " as texts");
    this.others = new Doubts.Place(place.where(), operands + " as other values");
  }

  @Override
  public List<Long> operands() {
    return operands;
  }

  /** The shortcut answers such calls only for texts. */
  @Override
  public boolean isOpen(Doubts doubts) {
    return !doubts.isCleared(texts);
  }

  @Override
  public void see(Object first, Object last, Doubts doubts) {
    if (isOther.test(first) && isOther.test(last)) {
      doubts.clear(others);
    } else if (first instanceof String text && !text.isEmpty() && last instanceof String) {
      doubts.clear(texts);
    }
    if (doubts.isCleared(others) && doubts.isCleared(texts)) {
      doubts.raise(place, () -> place.subject() + " " + clause);
    }
  }
}
