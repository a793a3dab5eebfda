package io.github.emberway.internal.expression;

import io.github.emberway.internal.step.Doubts;
import java.util.List;
import java.util.regex.Pattern;

/** Notices a {@code double} whose every text with a point could be a number such as 1.200. */
record ThousandsCheck(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
  private static final Pattern GROUPED = Pattern.compile("-?[1-9][0-9]{0,2}\\.[0-9]{3}");

  /** The shortcut does not convert texts. */
  @Override
  public boolean isOpen(Doubts doubts) {
    return false;
  }

  @Override
  public void see(Object argument, Object same, Doubts doubts) {
    if (!(argument instanceof String text) || doubts.isCleared(place) || !text.contains(".")) {
      return;
    }
    if (GROUPED.matcher(text).matches()) {
      doubts.suspect(
          place,
          () ->
              place.subject()
                  + " reads a text such as 1.200 as 1.2, and each point that it meets has three"
                  + " digits after it. If those are thousands, take the point out with replace().");
    } else {
      doubts.clear(place);
    }
  }
}
