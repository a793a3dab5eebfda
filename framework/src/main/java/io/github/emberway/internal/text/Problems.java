package io.github.emberway.internal.text;

import static java.util.stream.Collectors.joining;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what is wrong with the input, so that the user hears all of it in one go. */
public final class Problems {
  private static final int MOST_SHOWN = 100;

  private final Set<String> found = new LinkedHashSet<>();
  private int reports;

  public void add(String problem) {
    reports++;
    found.add(problem);
  }

  public void add(Position where, String problem) {
    add(where + ": " + problem);
  }

  public void addAll(Problems others) {
    others.found.forEach(this::add);
  }

  /** Grows with every report, even a repeated one. */
  public int reports() {
    return reports;
  }

  public List<String> list() {
    return List.copyOf(found);
  }

  public boolean any() {
    return reports > 0;
  }

  public void refuseIfAny(ErrorCode code) {
    if (found.isEmpty()) {
      return;
    }
    String message = found.stream().limit(MOST_SHOWN).collect(joining("\n"));
    if (found.size() > MOST_SHOWN) {
      message += "\n... and " + Text.number(found.size() - MOST_SHOWN) + " more.";
    }
    if (found.size() > 1) {
      message = Text.count(found.size(), "problem") + ":\n" + message;
    }
    throw new EmberwayException(code, message);
  }
}
