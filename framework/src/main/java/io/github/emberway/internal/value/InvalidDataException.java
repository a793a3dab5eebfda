package io.github.emberway.internal.value;

/**
 * Data breaks a rule. The message is a clause that names the rule and never quotes a stored value.
 */
public class InvalidDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InvalidDataException(String clause) {
    super(clause, null, false, false);
  }
}
