package io.github.emberway.internal.spec;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.operation.Arguments;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.operation.PathTemplate;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.traverse.OnConflict;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An operation's arguments in a YAML tree. It keeps what was read in the form that is digested. */
final class NodeArguments implements Arguments {
  private final String name;
  private final YamlNode.Mapping holder;
  private final YamlNode.Entry entry;
  private final YamlNode node;
  private final StepPartsReader parts;
  private final Set<String> lookups;
  private final Map<String, Value> meaning = new HashMap<>();
  private final Set<String> written = new TreeSet<>();
  private @Nullable NodeParts inner;

  NodeArguments(String name, YamlNode.Mapping holder, StepPartsReader parts, Set<String> lookups) {
    this.name = name;
    this.holder = holder;
    this.entry = requireNonNull(holder.entries().get(name));
    this.node = entry.value();
    this.parts = parts;
    this.lookups = lookups;
  }

  /** The `if` beside the operation. */
  @Nullable Expression condition() {
    YamlNode text = holder.get("if");
    if (text == null) {
      return null;
    }
    Expression condition = parts.expression(text, "`if`", lookups, true);
    meaning.put("if", Values.strings(condition.tokens()));
    return condition;
  }

  Value meaning() {
    Map<String, Value> all = new HashMap<>(meaning);
    if (inner != null) {
      all.put(name, inner.digested(NodeArguments::meaning, OperationReader::meaning));
    }
    return Values.map(all);
  }

  /** The operation and what it writes to, without the values and expressions. */
  Value shape() {
    return Values.map(
        Map.of(
            name,
            inner == null
                ? Values.strings(written)
                : inner.digested(NodeArguments::shape, OperationReader::shape)));
  }

  @Override
  public boolean isMapping() {
    return node instanceof YamlNode.Mapping;
  }

  @Override
  public Parts parts(String example) {
    inner = new NodeParts(entry, example, parts, lookups);
    return inner;
  }

  @Override
  public FieldName field() {
    FieldName field = parts.field(node);
    written.add(field.toString());
    meaning.put(name, Values.of(field.toString()));
    return field;
  }

  @Override
  public Expression value() {
    return expression(false);
  }

  @Override
  public Position where() {
    return entry.key().where();
  }

  @Override
  public List<Field<Literal>> fieldValues() {
    return fields(
        "{plan: free}",
        value -> {
          parts.review(review -> ValueChecks.dottedNamesWithin(value, name, review));
          return new Literal(new LiteralReader(parts).read(value, true));
        },
        Literal::written);
  }

  @Override
  public List<Field<Expression>> fieldExpressions() {
    return fields(
        "{total: doc.a + doc.b}",
        value -> parts.expression(value, "the expression", lookups, false),
        expression -> Values.strings(expression.tokens()));
  }

  @Override
  public List<Field<FieldName>> fieldTargets() {
    List<Field<FieldName>> fields =
        fields("{old: new}", parts::field, target -> Values.of(target.toString()));
    fields.stream()
        .filter(field -> field.name().equals(field.value()))
        .forEach(
            field ->
                parts.problems().add(field.where(), "the old name and the new one are the same."));
    fields.forEach(field -> written.add(field.name() + " to " + field.value()));
    checkApart(
        fields.stream()
            .map(field -> new Field<>(field.value(), field.name(), field.where()))
            .toList());
    return fields;
  }

  @Override
  public List<FieldName> fieldList() {
    Set<FieldName> fields = new TreeSet<>();
    parts.each(
        NodeReader.items(node, subject(), name + ": [field]"),
        item -> fields.add(parts.field(item)));
    fields.forEach(field -> written.add(field.toString()));
    meaning.put(name, Values.strings(fields.stream().map(FieldName::toString).toList()));
    return List.copyOf(fields);
  }

  @Override
  public Literal data() {
    YamlNode.Mapping data = NodeReader.mapping(node, subject(), name + ": {plan: free}");
    MisplacedKeyCheck.check(data, name, parts);
    parts.review(review -> ValueChecks.dottedNames(data, name, review));
    Value value = new LiteralReader(parts).data(data);
    written.addAll(data.entries().keySet());
    meaning.put(name, value);
    return new Literal(value);
  }

  @Override
  public Map<PathTemplate, Literal> documents() {
    Map<PathTemplate, Literal> documents = new LinkedHashMap<>();
    Map<String, Value> byPath = new HashMap<>();
    parts.each(
        NodeReader.entries(node, subject(), name + ": {plans/free: {seats: 1}}"),
        document -> {
          PathTemplate path = parts.oneDocument(document.key());
          YamlNode.Mapping fields =
              NodeReader.mapping(document.value(), "the document's data", "{seats: 1}");
          parts.review(review -> ValueChecks.dottedNames(fields, name, review));
          Value data = new LiteralReader(parts).document(fields);

          documents.put(path, new Literal(data));
          byPath.put(path.text(), data);
        });
    meaning.put(name, Values.map(byPath));
    return documents;
  }

  @Override
  public Expression path() {
    Expression path = expression(false);
    parts.review(review -> PathChecks.computed((YamlNode.Scalar) node, path, review));
    return path;
  }

  @Override
  public Expression predicate() {
    return expression(true);
  }

  @Override
  public void requireTrue() {
    if (!NodeReader.flag(node, subject())) {
      throw new SpecException(
          node, subject() + " takes only true. Remove the step if it is not to run.");
    }
    meaning.put(name, Values.of(true));
  }

  @Override
  public boolean flag(String key, String help) {
    YamlNode flag = holder.get(key);
    if (flag == null) {
      throw new SpecException(where(), subject() + " needs `" + key + "` beside it: " + help + ".");
    }
    boolean value = NodeReader.flag(flag, "`" + key + "`");
    meaning.put(key, Values.of(value));
    written.add(key + ": " + value);
    return value;
  }

  @Override
  public boolean recursive() {
    YamlNode flag = holder.get("recursive");
    // False leaves no trace, since it means what a file without the key has always meant.
    return flag != null && NodeReader.flag(flag, "`recursive`") && flag("recursive", "");
  }

  @Override
  public OnConflict onConflict() {
    YamlNode choice = holder.get("onConflict");
    String word =
        choice == null
            ? "fail"
            : NodeReader.choice(choice, "`onConflict`", List.of("fail", "overwrite", "keep"));
    meaning.put("onConflict", Values.of(word));
    return OnConflict.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private Expression expression(boolean predicate) {
    Expression expression = parts.expression(node, subject(), lookups, predicate);
    meaning.put(name, Values.strings(expression.tokens()));
    return expression;
  }

  private <T> List<Field<T>> fields(
      String example, Function<YamlNode, T> read, Function<T, Value> digested) {
    List<Field<T>> fields = new ArrayList<>();
    parts.each(
        NodeReader.entries(node, subject(), name + ": " + example),
        field -> {
          YamlNode.Scalar key = field.key();
          parts.review(review -> ValueChecks.version(key.text(), field.value(), review));
          fields.add(
              new Field<>(
                  parts.field(new YamlNode.Scalar(key.where(), null, key.text(), false)),
                  read.apply(field.value()),
                  key.where()));
        });
    MisplacedKeyCheck.check((YamlNode.Mapping) node, name, parts);
    checkApart(fields);
    Map<String, Value> byPath = new HashMap<>();
    fields.forEach(field -> byPath.put(field.name().toString(), digested.apply(field.value())));
    written.addAll(byPath.keySet());
    meaning.put(name, Values.map(byPath));
    return fields;
  }

  /** With one path inside another, the result would depend on the order of the keys. */
  private void checkApart(List<? extends Field<?>> fields) {
    List<? extends Field<?>> sorted =
        fields.stream().sorted(Comparator.comparing(Field::name)).toList();
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i).name().startsWith(sorted.get(i - 1).name())) {
        parts
            .problems()
            .add(
                sorted.get(i).where(),
                Text.safe(sorted.get(i).name() + " overlaps " + sorted.get(i - 1).name())
                    + ". Keep one, or use two operations under `do`.");
      }
    }
  }

  private String subject() {
    return "`" + name + "`";
  }
}
