package io.github.emberway.internal.doctor;

import io.github.emberway.DoctorResult;
import io.github.emberway.internal.text.Text;

/** The outcome of one check or probe. */
public record Finding(String name, DoctorResult.Status status, String message)
    implements DoctorResult.Check {
  public Finding {
    message = Text.safe(message.replace('\n', ' '));
  }

  public static Finding failed(String name, String message) {
    return new Finding(name, DoctorResult.Status.FAILED, message);
  }

  static Finding passed(String name, String message) {
    return new Finding(name, DoctorResult.Status.PASSED, message);
  }

  static Finding unknown(String name, String message) {
    return new Finding(name, DoctorResult.Status.UNKNOWN, message);
  }

  public boolean isFailure() {
    return status == DoctorResult.Status.FAILED;
  }
}
