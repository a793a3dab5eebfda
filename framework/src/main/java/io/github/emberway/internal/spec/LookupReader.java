package io.github.emberway.internal.spec;

import com.google.common.base.Strings;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.Direction;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.lookup.Lookup;
import io.github.emberway.internal.lookup.PathLookup;
import io.github.emberway.internal.lookup.QueryLookup;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of a step's {@code lookup}. */
final class LookupReader {
  static final List<String> KEYS = List.of("from", "match", "matchAny", "orderBy", "get", "field");
  private static final String EXAMPLE = "{from: \"'orders'\", match: {user: id}, get: count}";
  private static final Pattern ORDER =
      Pattern.compile("(`[^`]*+`|[^\\s,`])++(\\s++(?<way>asc|desc))?", Pattern.CASE_INSENSITIVE);

  private final StepPartsReader parts;
  private final Set<String> variables;

  /** {@code variables} are those that a lookup's expressions see, beside those of every step. */
  LookupReader(StepPartsReader parts, Set<String> variables) {
    this.parts = parts;
    this.variables = variables;
  }

  String name(YamlNode.Scalar key) {
    String name = key.text();
    if (!name.matches("[A-Za-z_][A-Za-z_0-9]*")
        || Expression.TAKEN_NAMES.contains(name)
        || variables.contains(name)
        || name.equals("where")) {
      throw new SpecException(
          key,
          Text.quote(name)
              + " cannot name a lookup. Use letters, digits and `_`, and no name that steps or"
              + " expressions already have.");
    }
    return name;
  }

  Lookup read(String name, YamlNode node) {
    return node instanceof YamlNode.Mapping
        ? query(name, NodeReader.mapping(node, "the lookup", EXAMPLE))
        : new PathLookup(path(node, "the lookup"));
  }

  private Lookup query(String name, YamlNode.Mapping query) {
    NodeReader.checkKeys(query, KEYS, parts.problems());
    Expression from = path(needed(query, "from"), "`from`");
    String word =
        NodeReader.choice(needed(query, "get"), "`get`", List.of("count", "sum", "first", "all"));
    LookupQuery.Get get = LookupQuery.Get.valueOf(word.toUpperCase(Locale.ROOT));
    boolean sums = get == LookupQuery.Get.SUM;
    parts.refuse(
        query,
        sums
            ? List.of("orderBy")
            : get == LookupQuery.Get.COUNT ? List.of("orderBy", "field") : List.of("field"),
        "means nothing beside `get: " + word + "`. Remove it.");
    Map<FieldName, Expression> match = byField(query, "match");
    Map<FieldName, Expression> any = byField(query, "matchAny");
    if (any.size() > 1 || !Collections.disjoint(match.keySet(), any.keySet())) {
      throw new SpecException(
          needed(query, "matchAny"),
          "`matchAny` takes one field, and not one that is under `match`.");
    }
    return new QueryLookup(
        new LookupQuery.Shape(
            name,
            get,
            List.copyOf(match.keySet()),
            any.keySet().stream().findFirst().orElse(null),
            order(query.get("orderBy"), match.keySet()),
            sums ? parts.field(needed(query, "field")) : null),
        from,
        List.copyOf(match.values()),
        any.values().stream().findFirst().orElse(null));
  }

  private Expression path(YamlNode node, String subject) {
    Expression path = parts.expression(node, subject, variables, false);
    parts.review(review -> PathChecks.computed((YamlNode.Scalar) node, path, review));
    return path;
  }

  private Map<FieldName, Expression> byField(YamlNode.Mapping query, String key) {
    Map<FieldName, Expression> fields = new TreeMap<>();
    YamlNode node = query.get(key);
    if (node != null) {
      parts.each(
          NodeReader.entries(node, "`" + key + "`", key + ": {user: id}"),
          entry ->
              fields.put(
                  parts.field(entry.key()),
                  parts.expression(entry.value(), "the value to match", variables, false)));
    }
    return fields;
  }

  private List<StructuredQuery.Order> order(@Nullable YamlNode node, Set<FieldName> equal) {
    Set<FieldName> seen = new HashSet<>(equal);
    List<StructuredQuery.Order> order = new ArrayList<>();
    for (YamlNode item :
        node instanceof YamlNode.Sequence
            ? NodeReader.items(node, "`orderBy`", "[rank desc, name]")
            : Stream.ofNullable(node).toList()) {
      String text = NodeReader.text(item, "`orderBy`").strip();
      Matcher parsed = ORDER.matcher(text);
      if (!parsed.matches() || text.startsWith("-")) {
        throw new SpecException(
            item,
            "`orderBy` takes a field with `asc` or `desc`, as in `createdAt desc`, or a list of"
                + " those. Put an unusual name in backticks.");
      }
      String way = Strings.nullToEmpty(parsed.group("way"));
      FieldName field =
          parts.field(
              new YamlNode.Scalar(
                  item.where(),
                  null,
                  text.substring(0, text.length() - way.length()).strip(),
                  false));
      if (!seen.add(field)) {
        throw new SpecException(
            item,
            field + " is already matched or ordered by, so it orders nothing here. Remove it.");
      }
      order.add(
          QueryRules.orderBy(
              field, way.equalsIgnoreCase("desc") ? Direction.DESCENDING : Direction.ASCENDING));
    }
    return List.copyOf(order);
  }

  private static YamlNode needed(YamlNode.Mapping query, String key) {
    YamlNode node = query.get(key);
    if (node == null) {
      throw new SpecException(
          query,
          key.equals("field")
              ? "`get: sum` needs the `field` to add up."
              : "a lookup by query needs `" + key + "`, as in `" + EXAMPLE + "`.");
    }
    return node;
  }
}
