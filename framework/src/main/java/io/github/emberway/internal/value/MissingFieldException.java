package io.github.emberway.internal.value;

/** An expression read a field that is not there. In a predicate, that means "no match". */
public final class MissingFieldException extends InvalidDataException {
  private static final long serialVersionUID = 1L;

  private final String field;

  public MissingFieldException(String field) {
    super(field + " is missing");
    this.field = field;
  }

  public String field() {
    return field;
  }
}
