package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A value written in a file. Its references and params are filled in when it is used. */
public final class Literal {
  private static final Position NOWHERE = new Position("", 0, 0);

  /** A param travels as a reference that starts with this, as no path can. Checksums hold it. */
  private static final String PARAM = "//";

  private final Value written;
  private final boolean hasReferences;

  public Literal(Value written) {
    this.written = written;
    this.hasReferences = Values.anyLeaf(written, Value::hasReferenceValue);
  }

  /** Stands for the text of a param. */
  public static Value param(String name) {
    return Values.reference(PARAM + name);
  }

  public static Optional<String> paramName(Value value) {
    return Optional.of(value.getReferenceValue())
        .filter(text -> text.startsWith(PARAM))
        .map(text -> text.substring(PARAM.length()));
  }

  public Value written() {
    return written;
  }

  /** The names of the params in it. */
  public Set<String> params() {
    Set<String> names = new HashSet<>();
    Values.mapLeaves(
        written,
        leaf -> {
          names.addAll(paramName(leaf).map(List::of).orElseGet(() -> template(leaf).params()));
          return leaf;
        });
    return names;
  }

  public Value in(Environment environment) {
    return !hasReferences
        ? written
        : Values.mapLeaves(
            written, leaf -> leaf.hasReferenceValue() ? resolve(leaf, environment) : leaf);
  }

  private static Value resolve(Value reference, Environment environment) {
    return paramName(reference)
        .map(name -> Values.of(PathTemplate.given(name, environment.params().get(name))))
        .orElseGet(
            () ->
                Values.reference(
                    environment.name(template(reference).resolve(environment.params()::get))));
  }

  private static PathTemplate template(Value reference) {
    return new PathTemplate(reference.getReferenceValue(), true, NOWHERE);
  }

  static Map<FieldName, Value> written(List<Arguments.Field<Literal>> assignments) {
    return assignments.stream()
        .collect(Collectors.toMap(Arguments.Field::name, one -> one.value().written()));
  }
}
