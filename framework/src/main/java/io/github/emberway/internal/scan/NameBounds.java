package io.github.emberway.internal.scan;

import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;

/**
 * Paths of documents between which lies all that is in a collection and below it, in both editions.
 */
public final class NameBounds {
  /**
   * The Standard edition sorts it before every other id, and Enterprise after digits and capitals.
   */
  private static final String LOWEST_NUMBER = "/__id" + Long.MIN_VALUE + "__";

  private static final String LATE_CHARACTER = "\uf8ff";
  private static final int LONGEST_START = 300;

  private NameBounds() {}

  /**
   * No id comes first in both editions, so this lies in a collection whose own id comes just
   * before. It is empty, for no bound, where there is no such id.
   */
  public static String before(String collection) {
    String id = Names.id(collection);
    int end = id.offsetByCodePoints(0, Math.min(LONGEST_START, id.codePointCount(0, id.length())));
    int last = id.codePointBefore(end);
    int earlier =
        last == '0'
            ? '.'
            : last == Character.MAX_SURROGATE + 1 ? Character.MIN_SURROGATE - 1 : last - 1;
    if (earlier < 0) {
      return "";
    }
    String start =
        collection.substring(
            0, collection.length() - id.length() + end - Character.charCount(last));
    String bound = start + Character.toString(earlier) + LATE_CHARACTER + "/" + LATE_CHARACTER;
    return NameOrder.isAlwaysBefore(bound, collection) ? bound : "";
  }

  /** In the collection whose id is the very next one. */
  public static String after(String collection) {
    return collection + "\0" + LOWEST_NUMBER;
  }

  /**
   * After all that lies below a document, and before the next one. A longer id would not do, since
   * that of `__id7__` would sort after the letters.
   */
  public static String endOfTree(String document) {
    return document + ("/" + Character.toString(Character.MAX_CODE_POINT).repeat(2)).repeat(2);
  }

  /** Corrects the lower bound with which release 0.1.0 began a range. Any other path stays. */
  public static String corrected(String after, String collection) {
    return after.equals(collection + LOWEST_NUMBER) ? before(collection) : after;
  }
}
