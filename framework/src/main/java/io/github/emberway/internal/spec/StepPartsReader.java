package io.github.emberway.internal.spec;

import com.google.common.collect.Sets;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.operation.PathTemplate;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.yaml.CoreTags;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.ScalarTypes;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTypos;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers, while a step is read, what can only be checked later: its expressions and its paths. */
final class StepPartsReader {
  private final Problems problems;
  private final List<Expression> expressions = new ArrayList<>();
  private final List<PathTemplate> paths = new ArrayList<>();
  private final List<PathTemplate> targets = new ArrayList<>();
  private final Map<String, Position> valueParams = new TreeMap<>();
  private final Set<String> declared = new HashSet<>();
  private final List<Consumer<StepMistakes>> checks = new ArrayList<>();

  StepPartsReader(Problems problems) {
    this.problems = problems;
  }

  Problems problems() {
    return problems;
  }

  List<Expression> expressions() {
    return expressions;
  }

  List<PathTemplate> paths() {
    return paths;
  }

  /** The paths that the step reads or writes, as opposed to references that it only stores. */
  List<PathTemplate> targets() {
    return targets;
  }

  /** Reads each item, and goes on to the next when one is wrong. */
  <T> void each(Collection<T> items, Consumer<T> read) {
    for (T item : items) {
      attempt(
          () -> {
            read.accept(item);
            return item;
          });
    }
  }

  <T> @Nullable T attempt(Supplier<@Nullable T> part) {
    return SpecException.attempt(problems, part);
  }

  Expression expression(YamlNode node, String subject, Set<String> lookups, boolean predicate) {
    if (node.tag() != null && !CoreTags.TEXT.equals(node.tag())) {
      throw new SpecException(
          node,
          LiteralReader.TAGS.contains(node.tag())
              ? subject
                  + " takes an expression, and "
                  + node.tag()
                  + " marks a constant. Use `update`, or write params.NAME, timestamp() or ref()."
              : YamlTypos.QUOTE_NEGATION);
    }
    if (NodeReader.isEmpty(node)) {
      throw new SpecException(
          node,
          subject
              + " is empty. Write an expression (\"null\" in quotes for null), or remove the key"
              + (predicate ? " if it is to hold for every document." : "."));
    }
    String text = NodeReader.text(node, subject);
    ScalarTypes.refuseAmbiguous((YamlNode.Scalar) node, "\"'%s'\"");
    if (text.length() > Expression.MAX_LENGTH) {
      throw new SpecException(
          node,
          "this expression is longer than the limit of "
              + Text.number(Expression.MAX_LENGTH)
              + " characters.");
    }
    Expression expression = new Expression(text, node.where(), lookups, predicate);
    if (expression.tokens().stream().anyMatch(token -> YamlTypos.CURLY.contains(token))) {
      throw new SpecException(node, YamlTypos.USE_STRAIGHT);
    }

    expressions.add(expression);
    review(review -> ExpressionChecks.check((YamlNode.Scalar) node, expression, review));
    if (expression.tokens().contains("ref")) {
      review(review -> PathChecks.computed((YamlNode.Scalar) node, expression, review));
    }
    return expression;
  }

  PathTemplate path(YamlNode.Scalar node, boolean ofDocument) {
    PathTemplate path =
        new PathTemplate(withoutOuterSlashes(node.text()), ofDocument, node.where());
    SpecException.check(
        node.where(), "the path " + Text.quote(node.text()), () -> path.resolve(param -> "id"));
    review(review -> PathChecks.path(node, path.text(), !ofDocument, review));
    paths.add(path);
    return path;
  }

  PathTemplate target(YamlNode.Scalar node, boolean ofDocument) {
    PathTemplate path = path(node, ofDocument);
    targets.add(path);
    return path;
  }

  PathTemplate oneDocument(YamlNode.Scalar node) {
    PathTemplate path = target(node, true);
    if (Names.segments(path.text()).contains("*")) {
      throw new SpecException(
          node, "a document's path takes no `*`. To change many documents, use `collection`.");
    }
    return path;
  }

  /** Reports each of these keys that the mapping has. {@code predicate} ends the sentence. */
  void refuse(YamlNode.Mapping holder, List<String> keys, String predicate) {
    keys.stream()
        .map(holder.entries()::get)
        .filter(Objects::nonNull)
        .forEach(
            entry ->
                problems.add(entry.key().where(), "`" + entry.key().text() + "` " + predicate));
  }

  /** Returns these variables with some more, which the step's checks then know of. */
  Set<String> declare(Set<String> variables, Set<String> more) {
    declared.addAll(more);
    return Set.copyOf(Sets.union(variables, more));
  }

  FieldName field(YamlNode node) {
    FieldName name = NodeReader.field(node);
    review(review -> PathChecks.field((YamlNode.Scalar) node, review));
    return name;
  }

  /** Puts off a check until the step is about to run. */
  void review(Consumer<StepMistakes> check) {
    checks.add(check);
  }

  StepMistakes review(Set<String> paramNames, Set<String> lookups) {
    StepMistakes review = new StepMistakes(paramNames, Sets.union(lookups, declared));
    checks.forEach(check -> check.accept(review));
    return review;
  }

  /** The params that stand as values, each with a place where it does. */
  Map<String, Position> valueParams() {
    return valueParams;
  }

  /** The Firebase console shows and copies paths with a slash at either end. */
  static String withoutOuterSlashes(String path) {
    return path.replaceAll("^/|/\\z", "");
  }
}
