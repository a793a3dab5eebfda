package io.github.emberway.internal.lookup;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.PathPattern;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Gives the data of the document at a path, or null. For a list of paths, it gives a list of those.
 */
public record PathLookup(Expression path) implements Lookup {
  @Override
  public Value meaning() {
    return Values.strings(path.tokens());
  }

  @Override
  public Stream<Expression> expressions() {
    return Stream.of(path);
  }

  @Override
  public PathPattern paths() {
    return path.paths();
  }

  @Override
  public Stream<FieldName> fieldsBehind(Stream<FieldName> used) {
    return used;
  }

  @Override
  public List<String> names(Scope scope) {
    Value paths = Objects.requireNonNullElse(path.value(scope), Values.NULL);
    return (paths.hasArrayValue() ? Values.elements(paths) : List.of(paths))
        .stream().flatMap(one -> name(one, scope).stream()).toList();
  }

  @Override
  public Value value(
      Scope scope, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers) {
    Value paths = Objects.requireNonNullElse(path.value(scope), Values.NULL);
    Function<Value, Value> data =
        one ->
            name(one, scope)
                .map(lookedUp::get)
                .filter(Writes::exists)
                .map(found -> Values.map(found.getFieldsMap()))
                .orElse(Values.NULL);
    return paths.hasArrayValue()
        ? Values.array(Values.elements(paths).stream().map(data).toList())
        : data.apply(paths);
  }

  private static Optional<String> name(Value path, Scope scope) {
    return Optional.of(path)
        .filter(value -> !value.hasNullValue())
        .map(value -> Expression.documentName(value, scope.environment()))
        .filter(name -> !scope.environment().isHistory(Names.relative(name)));
  }
}
