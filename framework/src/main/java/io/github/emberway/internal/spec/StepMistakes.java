package io.github.emberway.internal.spec;

import com.google.common.collect.Sets;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What is valid in a step, and almost surely not what its author meant.
 *
 * <p>This is kept apart from a file's problems because earlier releases let these things pass. They
 * stop a migration from starting, and never make an applied one unreadable.
 */
public final class StepMistakes {
  private final Set<String> params;
  private final Set<String> lookups;
  private final Set<String> mistakes = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  StepMistakes(Set<String> params, Set<String> lookups) {
    this.params = params;
    this.lookups = lookups;
  }

  /** Why the step should not start. */
  public List<String> mistakes() {
    return List.copyOf(mistakes);
  }

  /** The mistakes, and what may be meant but is worth a look. */
  public List<String> all() {
    return List.copyOf(Sets.union(mistakes, warnings));
  }

  /** The names of this run's params. */
  Set<String> params() {
    return params;
  }

  Set<String> lookups() {
    return lookups;
  }

  /** All that the step's expressions can name. */
  Set<String> variables() {
    return Sets.union(Expression.VARIABLES, lookups);
  }

  void refuse(Position where, String sentence) {
    report(true, where, sentence);
  }

  void report(boolean refuses, Position where, String sentence) {
    (refuses ? mistakes : warnings).add(where + ": " + Text.safe(sentence));
  }

  void warn(Position where, String sentence) {
    report(false, where, sentence);
  }
}
