package io.github.emberway.internal.index;

import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.value.FieldName;
import java.util.Locale;

/**
 * One field of an index.
 *
 * @param path as the API spells it; {@link #EVERY} stands for all the fields of a collection
 * @param config the JSON of a vector or search field, and else empty
 */
public record IndexField(String path, Mode mode, String config) {
  public static final String EVERY = "*";
  public static final String NAME = "__name__";

  /** How the field is indexed. */
  public enum Mode {
    ASCENDING,
    DESCENDING,
    CONTAINS,
    VECTOR,
    SEARCH
  }

  public IndexField(String path, Mode mode) {
    this(path, mode, "");
  }

  /** One spelling for each path. Throws {@link InvalidDataException} if it is none. */
  public static String canonical(String path) {
    return path.equals(EVERY) ? path : FieldName.parse(path).toString();
  }

  static IndexField of(StructuredQuery.Order order) {
    return new IndexField(
        FieldName.of(order.getField()).toString(),
        order.getDirection() == StructuredQuery.Direction.DESCENDING
            ? Mode.DESCENDING
            : Mode.ASCENDING);
  }

  boolean isName() {
    return path.equals(NAME);
  }

  /** The name as the Standard edition appends it after this field. */
  IndexField impliedName() {
    return new IndexField(NAME, mode == Mode.DESCENDING ? Mode.DESCENDING : Mode.ASCENDING);
  }

  @Override
  public String toString() {
    return mode == Mode.ASCENDING
        ? path
        : path
            + " "
            + mode.name().toLowerCase(Locale.ROOT)
            + (config.isEmpty() ? "" : " " + config);
  }
}
