package io.github.emberway.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Document;
import com.google.protobuf.RuntimeVersion;
import io.github.emberway.internal.version.Version;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Generated code refuses to load on a protobuf older than the one that generated it. An application
 * chooses its own protobuf, so CEL must not need a newer one than the Firestore SDK does.
 */
class ProtobufVersionTest {
  @Test
  void celLoadsOnEveryProtobufThatTheSdkLoadsOn() throws IOException {
    assertThat(generatedBy(dev.cel.expr.Expr.class))
        .isLessThanOrEqualTo(generatedBy(Document.class));
  }

  /** Reads the version from the first constants of the class's static initializer. */
  private static Version generatedBy(Class<?> message) {
    StringWriter listing = new StringWriter();
    java.util.spi.ToolProvider.findFirst("javap")
        .orElseThrow()
        .run(
            new PrintWriter(listing),
            new PrintWriter(listing),
            "-c",
            "-cp",
            System.getProperty("java.class.path"),
            message.getName());
    Matcher numbers =
        Pattern.compile("RuntimeDomain.PUBLIC.*" + "\\s+\\d+: (?:iconst_|bipush +)(\\d+)".repeat(3))
            .matcher(listing.toString());
    assertThat(numbers.find())
        .as("%s checks its version with %s", message, RuntimeVersion.class)
        .isTrue();
    return Version.parse(numbers.group(1) + "." + numbers.group(2) + "." + numbers.group(3));
  }
}
