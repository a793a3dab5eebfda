package io.github.emberway.internal.spec;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.operation.Arguments;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of an operation whose value is a mapping of its own. */
final class NodeParts implements Arguments.Parts {
  private final YamlNode.Mapping mapping;
  private final String example;
  private final YamlNode.Scalar name;
  private final StepPartsReader parts;
  private final Set<String> lookups;
  private final int firstExpression;
  private final List<NodeArguments> read = new ArrayList<>();
  private @Nullable OperationReader operations;

  NodeParts(YamlNode.Entry operation, String example, StepPartsReader parts, Set<String> lookups) {
    this.name = operation.key();
    this.parts = parts;
    this.lookups = lookups;
    this.firstExpression = parts.expressions().size();
    this.example = name.text() + ": " + example;
    this.mapping = NodeReader.mapping(operation.value(), subject(), this.example);
  }

  @Override
  public boolean has(String key) {
    return mapping.get(key) != null;
  }

  @Override
  public Arguments get(String key, boolean seesElement) {
    if (!has(key)) {
      throw new SpecException(
          name, subject() + " needs `" + key + "` within it, as in `" + example + "`.");
    }
    read.add(new NodeArguments(key, mapping, parts, seesElement ? withElement() : lookups));
    return read.get(read.size() - 1);
  }

  @Override
  public void allowOnly(List<String> keys) {
    parts.refuse(
        mapping,
        OperationReader.OPTIONS,
        "stands beside " + subject() + ", and not within it. Move it out.");
    Map<String, YamlNode.Entry> others =
        Maps.filterKeys(mapping.entries(), key -> !OperationReader.OPTIONS.contains(key));
    NodeReader.checkKeys(
        new YamlNode.Mapping(mapping.where(), null, others, false), keys, parts.problems());
  }

  @Override
  public OperationList operationsOnElements(List<String> otherKeys) {
    Set<String> misspelt =
        NodeReader.checkKeys(
            mapping,
            Stream.concat(otherKeys.stream(), OperationReader.KEYS.stream()).toList(),
            parts.problems());
    operations =
        new OperationReader(mapping, misspelt, OperationReader.Place.EACH, withElement(), parts);
    return operations.operations();
  }

  @Override
  public List<Expression> expressions() {
    return List.copyOf(parts.expressions().subList(firstExpression, parts.expressions().size()));
  }

  Value digested(Function<NodeArguments, Value> ofKey, Function<OperationReader, Value> ofList) {
    Map<String, Value> all = new HashMap<>();
    read.forEach(one -> all.putAll(Values.fields(ofKey.apply(one))));
    Optional.ofNullable(operations).ifPresent(list -> all.put("do", ofList.apply(list)));
    return Values.map(all);
  }

  private Set<String> withElement() {
    return parts.declare(lookups, Expression.ELEMENT_VARIABLES);
  }

  private String subject() {
    return "`" + name.text() + "`";
  }
}
