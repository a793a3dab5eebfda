package io.github.emberway.internal.expression;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Environment;
import java.util.Map;
import java.util.function.Function;

/**
 * What an expression sees.
 *
 * @param fields the document's fields as earlier operations have left them
 * @param variables gives the value of a lookup, a row or an element by its name, or throws why it
 *     cannot
 */
public record Scope(
    Environment environment,
    Document read,
    Map<String, Value> fields,
    Function<String, Value> variables) {
  public Scope with(Map<String, Value> changed) {
    return new Scope(environment, read, changed, variables);
  }

  /** With `item` and `key`, which hide any other variables of those names. */
  public Scope atElement(Value key, Value item) {
    return new Scope(
        environment,
        read,
        fields,
        name -> name.equals("item") ? item : name.equals("key") ? key : variables.apply(name));
  }
}
