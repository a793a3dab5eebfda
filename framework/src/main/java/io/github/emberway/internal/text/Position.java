package io.github.emberway.internal.text;

/** A place in a migration file. Lines and columns count from 1. */
public record Position(String file, int line, int column) {
  @Override
  public String toString() {
    return Text.safe(file) + ":" + line + ":" + column;
  }
}
