package io.github.emberway.internal.value;

/**
 * Data breaks a rule. The message is a clause that names the rule and never quotes a stored value.
 */
public class InvalidDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String detail;

  public InvalidDataException(String clause) {
    this(clause, "");
  }

  /**
   * {@code detail} follows the clause, and may differ among documents that fail in the same way.
   */
  public InvalidDataException(String clause, String detail) {
    super(clause, null, false, false);
    this.detail = detail;
  }

  public String detail() {
    return detail;
  }
}
