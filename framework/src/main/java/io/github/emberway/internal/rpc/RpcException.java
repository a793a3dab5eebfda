package io.github.emberway.internal.rpc;

import com.google.api.gax.rpc.ApiException;
import com.google.common.base.Strings;
import com.google.common.base.Throwables;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.index.IndexAdvice;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Limits;
import io.grpc.Status;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** A call failed. A failed commit may have landed all the same. */
public final class RpcException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Not the 10485760 of a request. */
  private static final Pattern DOCUMENT_SIZE = Pattern.compile("\\b1,?048,?576\\b");

  private final Status.Code code;

  RpcException(Throwable cause) {
    super(describe(cause), cause);
    this.code =
        cause instanceof ApiException api
            ? Status.Code.valueOf(api.getStatusCode().getCode().name())
            : Status.fromThrowable(cause).getCode();
  }

  private RpcException(String detail, RpcException failure) {
    super(detail, failure.getCause());
    this.code = failure.code;
  }

  /** The same failure in other words. */
  public RpcException withDetail(String detail) {
    return new RpcException(detail, this);
  }

  public Status.Code code() {
    return code;
  }

  /** The server's own words, on one line. */
  public String detail() {
    return Text.safe(
        Text.shorten(String.valueOf(getMessage()).strip().replaceAll("\\s+", " "), 2000));
  }

  /** The same, and then the entry to paste for the index that they link to, if they do. */
  public String detailWithAdvice() {
    return detail()
        + IndexAdvice.forLinkIn(String.valueOf(getMessage()))
            .map(advice -> " " + Text.safe(advice))
            .filter(advice -> !detail().contains(advice))
            .orElse("");
  }

  /** Whether the same call may succeed later. */
  public boolean isTransient() {
    return switch (code) {
      case UNAVAILABLE, DEADLINE_EXCEEDED, INTERNAL, UNKNOWN, CANCELLED, ABORTED -> true;
      default -> isOverload();
    };
  }

  /** Whether a guard failed, or another writer was in the way. */
  public boolean isConflict() {
    return switch (code) {
      case FAILED_PRECONDITION, ALREADY_EXISTS, NOT_FOUND, ABORTED -> true;
      // The service and the emulator both use this code for a transaction that has expired.
      case INVALID_ARGUMENT ->
          mentions("transaction has expired")
              || mentions("transaction is invalid")
              || mentions("invalid transaction");
      default -> false;
    };
  }

  /** Whether the request is too big or holds a write that can never succeed. */
  public boolean isRejection() {
    return (code == Status.Code.INVALID_ARGUMENT && !isConflict())
        || (code == Status.Code.RESOURCE_EXHAUSTED && !isOverload());
  }

  /** The emulator answers an oversized request with the code that otherwise means "slow down". */
  public boolean isOverload() {
    return code == Status.Code.RESOURCE_EXHAUSTED
        && !mentions("exceeds maximum size")
        && !mentions("larger than max");
  }

  /** The limit that a rejected commit has passed, if the server's words tell. */
  public Optional<String> limit() {
    return code == Status.Code.INVALID_ARGUMENT
            && DOCUMENT_SIZE.matcher(String.valueOf(getMessage())).find()
        ? Optional.of(Limits.TOO_LARGE)
        : Limits.OF_COMMITS.stream()
            .filter(limit -> String.valueOf(getMessage()).contains(limit))
            .findFirst();
  }

  /** Whether a query lacks an index. The service sometimes says so with no words at all. */
  public boolean isMissingIndex() {
    return code == Status.Code.FAILED_PRECONDITION
        && !isDatastoreMode()
        && (mentions("index") || isWordless());
  }

  /** Whether the database could not be reached, as opposed to its having answered with an error. */
  boolean isUnconnected() {
    return code == Status.Code.UNAVAILABLE && Status.fromThrowable(getCause()).getCause() != null;
  }

  private boolean isDatastoreMode() {
    return code == Status.Code.FAILED_PRECONDITION
        && mentions("not available for")
        && mentions("datastore");
  }

  private boolean isWordless() {
    return Strings.isNullOrEmpty(Status.fromThrowable(getCause()).getDescription());
  }

  /** This failure in words for the user. */
  public EmberwayException explain(String database) {
    ErrorCode kind = ErrorCode.DATABASE_ERROR;
    String message =
        "A call to "
            + database
            + " failed with "
            + code
            + ": "
            + detail()
            + "\nRun the command again once the cause is gone.";
    if (isDatastoreMode()) {
      message =
          "Cannot use "
              + database
              + ": it is in Datastore mode, and Emberway works only with Firestore in Native mode."
              + " Check projectId and databaseId.";
    } else if (isMissingIndex()) {
      kind = ErrorCode.MISSING_INDEX;
      message =
          "Firestore lacks an index: "
              + detailWithAdvice()
              + "\n"
              + "Create the index and run again, or test the field with `where`, which needs none.";
    } else if (code == Status.Code.PERMISSION_DENIED) {
      kind = ErrorCode.PERMISSION_DENIED;
      message =
          "Permission denied on "
              + database
              + ": "
              + detail()
              + "\nCheck the project id, and give the account the role roles/datastore.user.";
    } else if (code == Status.Code.UNAUTHENTICATED) {
      kind = ErrorCode.PERMISSION_DENIED;
      message =
          "The credentials for "
              + database
              + " were rejected: "
              + detail()
              + "\nRenew them, or set credentials to a valid key file.";
    } else if (code == Status.Code.UNAVAILABLE || code == Status.Code.DEADLINE_EXCEEDED) {
      kind = ErrorCode.UNREACHABLE;
      message =
          "Cannot reach "
              + database
              + ": "
              + detail()
              + "\nCheck the host and the network; an emulator must be running.";
    } else if (code == Status.Code.NOT_FOUND) {
      message =
          "Firestore cannot find "
              + database
              + ": "
              + detail()
              + "\nCheck projectId and databaseId.";
    }
    return new EmberwayException(kind, message, this);
  }

  private boolean mentions(String words) {
    return String.valueOf(getMessage()).toLowerCase(Locale.ROOT).contains(words);
  }

  private static String describe(Throwable cause) {
    Status status = Status.fromThrowable(cause);
    Throwable root = Throwables.getRootCause(cause);
    String description = status.getDescription();
    if (description == null) {
      return Objects.requireNonNullElse(root.getMessage(), status.getCode().name());
    }
    return root instanceof IOException ? description + " (" + root.getMessage() + ")" : description;
  }
}
