package io.github.emberway.internal.text;

/** The names under which users configure our log. */
public final class LoggerNames {
  /** That of the public class, spelt out so that nothing beneath it depends on it. */
  public static final String EMBERWAY = "io.github.emberway.Emberway";

  private LoggerNames() {}
}
