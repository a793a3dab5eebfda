package io.github.emberway.cli;

/** The entry point of emberway.jar. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with its code. */
  public static void main(String[] arguments) {
    // gRPC logs stack traces for failures that the command then explains in a sentence.
    java.util.logging.LogManager.getLogManager().reset();
    System.exit(new Cli(System.out, System.err).run(arguments));
  }
}
