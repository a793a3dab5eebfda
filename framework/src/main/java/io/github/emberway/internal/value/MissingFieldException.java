package io.github.emberway.internal.value;

/** An expression read a field that is not there. In a predicate, that means "no match". */
public final class MissingFieldException extends InvalidDataException {
  private static final long serialVersionUID = 1L;

  private final String field;

  public MissingFieldException(String field) {
    this(field, "");
  }

  /** {@code why} follows "is missing". */
  public MissingFieldException(String field, String why) {
    super(field + " is missing" + why);
    this.field = field;
  }

  public String field() {
    return field;
  }
}
