package io.github.emberway.internal.traverse;

import io.github.emberway.Migration;
import io.github.emberway.internal.text.Text;
import io.github.emberway.traverse.Migrator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the line of the user's code that a message should point at. */
public final class UserCodeLocator {
  private UserCodeLocator() {}

  /** The innermost line of {@code type}, or of a class within it, that a failure passed through. */
  public static Optional<String> in(Throwable failure, Class<?> type) {
    return Stream.of(failure.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith(type.getName()))
        .findFirst()
        .map(UserCodeLocator::show);
  }

  /** Whether this thread is inside a migration's {@code migrate} method. */
  static boolean includeAMigration() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getMethodName().equals("migrate")
                            && Migration.class.isAssignableFrom(frame.getDeclaringClass())));
  }

  /** The line that called into the migrator. */
  static String current() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .filter(
                        frame ->
                            !frame
                                    .getClassName()
                                    .startsWith(UserCodeLocator.class.getPackageName() + ".")
                                && !frame.getClassName().equals(Migrator.class.getName()))
                    .findFirst()
                    .map(frame -> show(frame.toStackTraceElement()))
                    .orElse("Migrator"));
  }

  private static String show(StackTraceElement frame) {
    return Text.safe(
        frame.getFileName() == null
            ? frame.getClassName()
            : frame.getFileName() + ":" + frame.getLineNumber());
  }
}
