package io.github.emberway.internal.expression;

import com.google.common.collect.Lists;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices a name after {@code .?}, in {@code has} or in {@code without} that is never there. */
record KeyCheck(List<Long> operands, Doubts.Place place, String key, Ask ask)
    implements ExpressionWatch.Check {

  static final String LOOKALIKE =
      " misses a key that reads the same, and differs in its type, its case or spaces at its ends."
          + " Convert the value, as with string(), int(), lower() or trim().";

  /** One {@code table[?key]} whose key is computed. */
  private record Table(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
    @Override
    public void see(Object table, Object key, Doubts doubts) {
      if (!doubts.isCertain(place)
          && present(table) instanceof Map<?, ?> map
          && hasOnlyALookalike(map, key)) {
        doubts.raise(place, () -> place.subject() + LOOKALIKE);
      }
    }
  }

  /** How a key is asked for. A plain field counts only where it goes on with an optional path. */
  enum Ask {
    OPTIONAL,
    HAS,
    PLAIN,
    WITHOUT
  }

  static List<ExpressionWatch.Check> all(
      List<CelNavigableExpr> nodes, Position where, Function<CelExpr, String> text) {
    List<CelExpr> all = Lists.transform(nodes, CelNavigableExpr::expr);
    Set<String> texts =
        all.stream().flatMap(node -> textOf(node).stream()).collect(Collectors.toSet());
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelExpr node : all) {
      if (node.callOrDefault().function().equals("without")) {
        node.call()
            .target()
            .ifPresent(
                map -> checks.addAll(ofWithout(map, node.call().args().get(0), where, text)));
      }

      List<CelExpr> sides = node.callOrDefault().args();
      if (node.callOrDefault().function().equals("_[?_]")
          && sides.get(1).getKind() != CelExpr.ExprKind.Kind.CONSTANT) {
        checks.add(
            new Table(
                List.of(sides.get(0).id(), sides.get(1).id()),
                new Doubts.Place(where, text.apply(node))));
      }
      // The fields of doc are held against the documents themselves, and params against the run's.
      CelExpr holder =
          holderOf(node).filter(one -> !rootOf(one).matches("doc|params")).orElse(null);
      if (holder == null) {
        continue;
      }
      boolean isSelect = node.getKind() == CelExpr.ExprKind.Kind.SELECT;
      Ask ask = !isSelect ? Ask.OPTIONAL : node.select().testOnly() ? Ask.HAS : Ask.PLAIN;
      keyOf(node)
          // With the same name as a text, `has` asks for a key that is about to be added.
          .filter(key -> ask != Ask.HAS || !texts.contains(key))
          .ifPresent(
              key ->
                  checks.add(
                      new KeyCheck(
                          List.of(holder.id()),
                          new Doubts.Place(
                              where, text.apply(holder).replace(".?", ".") + "." + key),
                          key,
                          ask)));
    }
    return checks;
  }

  private static List<KeyCheck> ofWithout(
      CelExpr map, CelExpr keys, Position where, Function<CelExpr, String> text) {
    return Stream.concat(Stream.of(keys), keys.listOrDefault().elements().stream())
        .flatMap(one -> textOf(one).stream())
        .map(
            key ->
                new KeyCheck(
                    List.of(map.id()),
                    new Doubts.Place(where, text.apply(map) + ".without(" + Text.quote(key) + ")"),
                    key,
                    Ask.WITHOUT))
        .toList();
  }

  @Override
  public boolean isOpen(Doubts doubts) {
    return ask == Ask.HAS && !doubts.isCleared(place) && doubts.isWorthALook(place);
  }

  @Override
  public void see(Object holder, Object same, Doubts doubts) {
    if ((ask == Ask.PLAIN && !(holder instanceof Optional))
        || doubts.isCleared(place)
        || !(present(holder) instanceof Map<?, ?> map)) {
      return;
    }
    if (map.containsKey(key)) {
      doubts.clear(place);
    } else if (ask == Ask.WITHOUT) {
      doubts.suspect(
          place,
          () ->
              place.subject()
                  + " never finds that key, and so leaves nothing out. "
                  + hint(map)
                      .orElse(
                          key.contains(".")
                              ? "A dot does not lead into a map here."
                              : "Is it misspelt?"));
    } else if (ask != Ask.HAS || (doubts.isWorthALook(place) && hint(map).isPresent())) {
      // It is no surprise that `has` finds nothing, unless there is something much like it.
      doubts.suspect(
          place,
          () ->
              "it reads "
                  + place.subject()
                  + ", and never finds it. "
                  + hint(map).orElse("Is it misspelt?"));
    }
  }

  /** What the node takes a field of, if it takes one. */
  static Optional<CelExpr> holderOf(CelExpr node) {
    return node.getKind() == CelExpr.ExprKind.Kind.SELECT
        ? Optional.of(node.select().operand())
        : Set.of("_?._", "_[?_]").contains(node.callOrDefault().function())
            ? Optional.of(node.call().args().get(0))
            : Optional.empty();
  }

  /** For a node that has a holder: the name of the field, if it spells that out. */
  static Optional<String> keyOf(CelExpr node) {
    return node.getKind() == CelExpr.ExprKind.Kind.SELECT
        ? Optional.of(node.select().field())
        : textOf(node.call().args().get(1));
  }

  static Optional<String> textOf(CelExpr node) {
    return Optional.of(node.constantOrDefault())
        .filter(constant -> constant.getKind() == CelConstant.Kind.STRING_VALUE)
        .map(CelConstant::stringValue);
  }

  private Optional<String> hint(Map<?, ?> map) {
    List<String> keys =
        map.size() > ExpressionWatch.MOST_LOOKED_AT ? List.of() : CelValues.keys(map);
    return Set.copyOf(keys).equals(LookupQuery.KEYS_OF_A_FIND)
        ? Optional.of("A lookup by query has a document's fields under `doc`.")
        : keys.stream()
            .filter(other -> Spelling.isSlipInAName(key, other) || Spelling.isSameWord(key, other))
            .sorted()
            .findFirst()
            .map(other -> "Did you mean " + other + "?");
  }

  private static String rootOf(CelExpr node) {
    return holderOf(node).map(KeyCheck::rootOf).orElse(node.identOrDefault().name());
  }

  static @Nullable Object present(Object value) {
    return value instanceof Optional<?> optional ? optional.orElse(null) : value;
  }

  /**
   * Whether the map lacks this key, and has one that a person would take for it. Of a large map,
   * only a number's text is tried.
   */
  static boolean hasOnlyALookalike(Map<?, ?> map, Object key) {
    if (map.containsKey(key)) {
      return false;
    }
    if (map.size() > ExpressionWatch.MOST_LOOKED_AT) {
      return key instanceof Long && map.containsKey(key.toString());
    }
    List<String> readings = CelValues.readings(key instanceof String text ? text.strip() : key);
    return map.keySet().stream()
        .anyMatch(
            other ->
                !(other instanceof Number && key instanceof Number)
                    && !Collections.disjoint(CelValues.readings(other), readings));
  }

  static boolean mayBeAText(CelExpr node) {
    return node.getKind() != CelExpr.ExprKind.Kind.CONSTANT || textOf(node).isPresent();
  }
}
