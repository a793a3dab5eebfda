package io.github.emberway.internal.expression;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.Map;
import java.util.function.Function;

/**
 * What an expression sees.
 *
 * @param fields the document's fields as earlier operations have left them
 * @param lookups gives a lookup's data or null value by its name, or throws why it cannot
 */
public record Scope(
    Environment environment,
    Document read,
    Map<String, Value> fields,
    Function<String, Value> lookups) {
  public Scope with(Map<String, Value> changed) {
    return new Scope(environment, read, changed, lookups);
  }
}
