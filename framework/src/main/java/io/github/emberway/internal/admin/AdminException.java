package io.github.emberway.internal.admin;

import com.google.common.base.Throwables;
import io.github.emberway.internal.text.Text;

/** A call of the Admin API failed. A change may have been made all the same. */
public final class AdminException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The HTTP status, or 0 if there was no answer. */
  private final int status;

  AdminException(int status, String words) {
    super(
        Text.safe(
            Text.shorten(("HTTP " + status + " " + words).strip().replaceAll("\\s+", " "), 2000)));
    this.status = status;
  }

  /** Names only the class, since what a token's server says may quote credentials. */
  AdminException(Exception cause) {
    super("no answer (" + Throwables.getRootCause(cause).getClass().getSimpleName() + ")");
    this.status = 0;
  }

  public boolean isDenied() {
    return status == 401 || status == 403;
  }

  /**
   * 409 is also the answer while other indexes are being created, or after this one was deleted.
   */
  public boolean isTransient() {
    return status == 0 || status == 409 || isBusy();
  }

  boolean isBusy() {
    return status == 429 || (status >= 500 && status != 501);
  }

  boolean isNotFound() {
    return status == 404;
  }
}
