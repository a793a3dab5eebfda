package io.github.emberway.internal.expression;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.Names;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * What an expression sees.
 *
 * @param doubts takes what the step notices on its way
 * @param fields the document's fields as earlier operations have left them
 * @param variables gives the value of a lookup, a row or an element by its name, or throws why it
 *     cannot
 */
public record Scope(
    Environment environment,
    Doubts doubts,
    Document read,
    Map<String, Value> fields,
    Function<String, Value> variables) {
  public Scope with(Map<String, Value> changed) {
    return new Scope(environment, doubts, read, changed, variables);
  }

  /** For data that the step has not really met, and that must raise no doubts. */
  public Scope quiet() {
    return new Scope(environment, new Doubts(), read, fields, variables);
  }

  /** With `item` and `key`, which hide any other variables of those names. */
  public Scope atElement(Value key, Value item) {
    return new Scope(
        environment,
        doubts,
        read,
        fields,
        name -> name.equals("item") ? item : name.equals("key") ? key : variables.apply(name));
  }

  /**
   * Warns of something in this document, once for each subject. {@code clause} is given the
   * document's path.
   */
  public void doubt(Position where, String subject, UnaryOperator<String> clause) {
    doubts.raise(
        new Doubts.Place(where, subject), () -> clause.apply(Names.relative(read.getName())));
  }
}
