package io.github.emberway.internal.spec;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Placeholders;
import io.github.emberway.internal.yaml.CoreTags;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds wildcards and placeholders of other tools in paths, where they would be taken as names. */
final class PathChecks {
  private static final Pattern COMPUTED = Pattern.compile("\\$\\{\\s*+(\\w++)[^{}]*+}");
  private static final String ESCAPE = " Put !!str before it if the name is meant.";

  private PathChecks() {}

  /** The path of a collection or a document, as it stands in the file. */
  static void path(YamlNode.Scalar node, String path, boolean takesWildcards, StepMistakes review) {
    if (CoreTags.TEXT.equals(node.tag())) {
      return;
    }
    List<String> ids = Names.segments(path);
    String wildcards =
        ids.stream().map(id -> Placeholders.inId(id).isPresent() ? "*" : id).collect(joining("/"));
    for (int i = 0; i < ids.size(); i++) {
      String id = ids.get(i);
      Placeholders.inId(id)
          .ifPresent(
              name ->
                  review.refuse(
                      node.where(),
                      id
                          + " would be taken as an id. Write "
                          + (takesWildcards ? wildcards + " for every document there, or " : "")
                          + "${"
                          + name
                          + "} for a param."
                          + (node.tag() == null
                              ? ESCAPE
                              : " Derive it with ref() if the id is meant.")));
      if (id.equals("*") && node.tag() != null) {
        review.refuse(
            node.where(),
            "a reference names one document, so it takes no `*`. Derive it with ref().");
      }
      if (id.equals("id") && i % 2 == 1) {
        warnOfLiteralId(
            node.where(),
            takesWildcards
                ? "`*` stands for any id."
                : "Use a step with `collection` for many documents.",
            review);
      }
    }
  }

  /** An expression that gives a path. Only the texts in it are known. */
  static void computed(YamlNode.Scalar node, Expression expression, StepMistakes review) {
    List<String> tokens = expression.tokens();
    boolean isTemplate = tokens.contains("replace") || tokens.contains("matches");
    for (int i = 0; i < tokens.size() && node.tag() == null && !isTemplate; i++) {
      if (!tokens.get(i).startsWith("\"") || !tokens.get(i).contains("/")) {
        continue;
      }
      List<String> ids = Names.segments(tokens.get(i).substring(1));
      for (String id : ids) {
        Matcher computed = COMPUTED.matcher(id);
        if (id.equals("*")
            || Placeholders.inId(id).isPresent()
            || (computed.find()
                && !computed.group(1).equals("params")
                && review.variables().contains(computed.group(1)))) {
          review.refuse(
              node.where(),
              id
                  + " would be taken as an id. Join the parts with `+`, as in 'users/' + doc.user +"
                  + " '/posts/' + id."
                  + ESCAPE);
        }
      }
      boolean goesOn = i + 1 < tokens.size() && tokens.get(i + 1).equals("+");
      if (ids.subList(1, ids.size() - (goesOn ? 1 : 0)).contains("id")) {
        warnOfLiteralId(node.where(), "For the document's own id, write 'users/' + id.", review);
      }
    }
  }

  /** A field path, as it stands in the file. */
  static void field(YamlNode.Scalar node, StepMistakes review) {
    Placeholders.inField(node.text()).ifPresent(sentence -> review.refuse(node.where(), sentence));
    ValueChecks.otherToolsKey(node, review);
    for (String variable : List.of("doc", "item", "row")) {
      if (node.text().startsWith(variable + ".") && review.variables().contains(variable)) {
        review.warn(
            node.where(),
            "%s is a field within a map named %2$s. Only expressions start with `%2$s.`; write `%2$s` in backticks if that map is meant."
                .formatted(Text.quote(node.text()), variable));
      }
    }
  }

  private static void warnOfLiteralId(Position where, String remedy, StepMistakes review) {
    review.warn(where, "this path holds the literal id `id`. " + remedy);
  }
}
