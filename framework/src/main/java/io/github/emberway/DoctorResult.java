package io.github.emberway;

import java.util.List;

/**
 * What {@link Emberway#doctor()} found. It holds no credentials, and nothing from your documents.
 * {@link #isSuccess()} is false if a check failed.
 */
public interface DoctorResult extends Result {
  /** Returns the checks, and then any probes, in the order in which they ran. */
  List<Check> checks();

  /** How a check ended. */
  enum Status {
    /** All is as it should be. */
    PASSED,
    /** Emberway will not work here, or one of its guarantees is at risk. */
    FAILED,
    /** This database could not answer, as an emulator often cannot. That is no failure. */
    UNKNOWN
  }

  /** One check or probe. Immutable. Not for you to implement. */
  interface Check {
    /** Returns its name, such as "edition" or "stale-guard". */
    String name();

    /** Returns how it ended. */
    Status status();

    /** Returns what was found, and what to do if that needs a remedy. */
    String message();
  }
}
