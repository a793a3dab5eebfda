package io.github.emberway.internal.traverse;

import com.google.common.hash.Hashing;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.discovery.Bytecode;
import io.github.emberway.internal.javacheck.CapturedValues;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.Migrator;
import java.io.IOException;
import java.io.InputStream;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.stream.Stream;

/** Describes the user's code between the engine's call of a migration and its call of a step. */
final class CallerDigest {
  private static final String INTERNAL =
      CallerDigest.class.getPackageName().replaceFirst("[^.]+$", "");

  /** Empty for a class of the JDK, and for one that has no file, as a proxy has none. */
  private static final ClassValue<String> CONTENT =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          if (type.getClassLoader() == null) {
            return "";
          }
          try (InputStream file =
              type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return file == null ? "" : Hashing.sha256().hashBytes(file.readAllBytes()).toString();
          } catch (IOException unreadable) {
            return "";
          }
        }
      };

  private static final ClassValue<String> WITH_WHAT_IT_USES =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          return Bytecode.digest(type);
        }
      };

  private CallerDigest() {}

  /**
   * {@code constants} are what the step writes, and {@code code} its functions and predicates.
   * {@code byPlace} says that its line counts too.
   */
  static Fingerprint.Caller current(Value constants, List<?> code, boolean byPlace) {
    List<StackFrame> frames = frames();
    return frames.isEmpty()
        ? Fingerprint.Caller.UNKNOWN
        : new Fingerprint.Caller(
            digest(
                frames.stream()
                    .map(frame -> CONTENT.get(frame.getDeclaringClass()))
                    .distinct()
                    .toList()),
            byPlace
                ? digest(
                    frames.stream().map(frame -> String.valueOf(frame.getLineNumber())).toList())
                : "",
            digest(
                Stream.concat(
                        Stream.of(Digest.of(constants)),
                        frames.stream()
                            .map(frame -> WITH_WHAT_IT_USES.get(frame.getDeclaringClass()))
                            .distinct())
                    .toList()),
            CapturedValues.digest(code));
  }

  /** The innermost classes of that code. Outside a migration, the others may be a framework's. */
  static List<Class<?>> classes() {
    return frames().stream()
        .<Class<?>>map(StackFrame::getDeclaringClass)
        .distinct()
        .limit(2)
        .toList();
  }

  private static List<StackFrame> frames() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            all ->
                all.dropWhile(CallerDigest::isOurs)
                    .takeWhile(frame -> !isOurs(frame))
                    .filter(frame -> !CONTENT.get(frame.getDeclaringClass()).isEmpty())
                    .toList());
  }

  private static boolean isOurs(StackFrame frame) {
    return frame.getClassName().startsWith(INTERNAL) || frame.getDeclaringClass() == Migrator.class;
  }

  private static String digest(List<String> parts) {
    return Digest.of(Values.strings(parts));
  }
}
