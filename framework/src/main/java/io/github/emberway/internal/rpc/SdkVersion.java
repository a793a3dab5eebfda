package io.github.emberway.internal.rpc;

import com.google.cloud.firestore.Firestore;
import com.google.common.base.Throwables;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells whether the classpath's Firestore SDK will serve, before a missing method does. */
public final class SdkVersion {
  private static final int OLDEST_MAJOR = 3;
  private static final int OLDEST_MINOR = 13;
  private static final String PROPERTIES =
      "/META-INF/maven/com.google.cloud/google-cloud-firestore/pom.properties";
  private static final Optional<String> PROBLEM = problemWith(version(), hasDisjunctions());

  private SdkVersion() {}

  public static void check() {
    if (PROBLEM.isPresent()) {
      throw new EmberwayException(ErrorCode.INVALID_SETTING, PROBLEM.get());
    }
  }

  /** For an error from within the SDK, whose libraries have come from different releases. */
  public static EmberwayException mismatch(Throwable error) {
    return new EmberwayException(
        ErrorCode.INVALID_SETTING,
        "The Firestore SDK does not fit the other Google libraries on this classpath ("
            + Text.safe(String.valueOf(Throwables.getRootCause(error).getMessage()))
            + "). Use a google-cloud-firestore of the same age as those, or import"
            + " com.google.cloud:libraries-bom.",
        error);
  }

  /** {@code version} is empty where the SDK has been repackaged without its metadata. */
  static Optional<String> problemWith(String version, boolean hasAllWeCall) {
    Matcher parts = Pattern.compile("([0-9]{1,6})\\.([0-9]{1,6})").matcher(version);
    boolean older =
        parts.lookingAt()
            && Arrays.compare(
                    new int[] {Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2))},
                    new int[] {OLDEST_MAJOR, OLDEST_MINOR})
                < 0;
    return hasAllWeCall && !older
        ? Optional.empty()
        : Optional.of(
            "Emberway needs google-cloud-firestore "
                + OLDEST_MAJOR
                + "."
                + OLDEST_MINOR
                + ".0 or newer, which comes with firebase-admin 9.2.0, and this classpath has "
                + (older ? Text.safe(version) : "an older one")
                + ".");
  }

  /** Empty if it is not known. */
  public static String version() {
    Properties properties = new Properties();
    try (InputStream in = Firestore.class.getResourceAsStream(PROPERTIES)) {
      if (in != null) {
        properties.load(in);
      }
      return properties.getProperty("version", "");
    } catch (IOException e) {
      return "";
    }
  }

  /** The newest part of the SDK that we cannot do without. */
  private static boolean hasDisjunctions() {
    try {
      return Class.forName(
              "com.google.firestore.v1.StructuredQuery$CompositeFilter$Operator",
              false,
              SdkVersion.class.getClassLoader())
          .getField("OR")
          .isEnumConstant();
    } catch (ReflectiveOperationException | LinkageError e) {
      return false;
    }
  }
}
