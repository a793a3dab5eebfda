package io.github.emberway.internal.step;

import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One document cannot be migrated. Our own part of the text never quotes what it holds. */
public final class DocumentFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String opening;
  private final String clause;
  private final String detail;

  /**
   * Reads as "WHERE: cannot ACTION PATH: CLAUSE DETAIL."
   *
   * @param action such as "derive priceCents for"
   * @param clause the same for every document that fails in this way
   * @param detail what is particular to this document, or empty
   */
  public DocumentFailure(
      Object where, String action, String clause, String detail, @Nullable Throwable cause) {
    super(clause, cause, false, false);
    this.opening = where + ": cannot " + action + " ";
    this.clause = Text.shorten(clause, 500);
    this.detail = Text.shorten(detail, 300);
  }

  private DocumentFailure(DocumentFailure failure, String detail) {
    super(failure.clause, failure.getCause(), false, false);
    this.opening = failure.opening;
    this.clause = failure.clause;
    this.detail = Text.shorten(failure.detail + detail, 300);
  }

  public DocumentFailure withDetail(String more) {
    return new DocumentFailure(this, more);
  }

  /** Runs part of an edit, and blames any invalid data on this place in the migration. */
  public static <T> T blame(Object where, Supplier<String> action, Supplier<T> edit) {
    try {
      return edit.get();
    } catch (InvalidDataException e) {
      throw new DocumentFailure(
          where, action.get(), String.valueOf(e.getMessage()), e.detail(), null);
    }
  }

  public String describe(String path) {
    return sentence(opening + path + ": " + clause + detail);
  }

  public Skip skip(String path) {
    return new Skip(path, describe("it"), sentence(opening + "it: " + clause), true);
  }

  /** The message of an exception may bring its own full stop. */
  private static String sentence(String text) {
    return Text.safe(text) + (text.endsWith(".") ? "" : ".");
  }
}
