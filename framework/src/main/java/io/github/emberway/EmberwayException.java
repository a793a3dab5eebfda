package io.github.emberway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A command failed or was refused. The message says where, what, and what to do next. */
public final class EmberwayException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final transient @Nullable List<MigrationInfo> applied;

  /** Creates an exception with no cause. */
  public EmberwayException(ErrorCode code, String message) {
    this(code, message, null, List.of());
  }

  /** Creates an exception that {@code cause} led to. */
  public EmberwayException(ErrorCode code, String message, @Nullable Throwable cause) {
    this(code, message, cause, List.of());
  }

  /** Creates the exception of a run that applied some migrations before it failed. */
  public EmberwayException(
      ErrorCode code, String message, @Nullable Throwable cause, List<MigrationInfo> applied) {
    super(message, cause);
    this.code = code;
    this.applied = List.copyOf(applied);
  }

  /** Returns the kind of failure. */
  public ErrorCode code() {
    return code;
  }

  /** Returns the migrations that this run applied before it failed. They stay applied. */
  public List<MigrationInfo> applied() {
    return applied == null ? List.of() : applied;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
