package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.Doubles;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.values.NullValue;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Watches evaluations for what CEL lets pass in silence: a name after {@code .?} or in {@code has}
 * that is never there, and a test for equality between values of two types. Thread-safe.
 */
final class ExpressionWatch {
  private static final int MOST_LOOKED_AT = 200;
  private static final ImmutableSet<String> FOUND_BY_A_QUERY = ImmutableSet.of("id", "path", "doc");

  /** What is done with the value of a node. */
  private sealed interface Use {}

  /** How a key is asked for. A plain field counts only where it goes on with an optional path. */
  private enum Ask {
    OPTIONAL,
    HAS,
    PLAIN
  }

  private record Holder(Doubts.Place place, String key, Ask ask) implements Use {}

  private record Left() implements Use {}

  /** Two markers, which are cleared when the `+` has added numbers and when it has joined texts. */
  private record Addend(Doubts.Place place, Doubts.Place added, Doubts.Place joined)
      implements Use {}

  private record Right(Doubts.Place place, long left, boolean isContainer, boolean ofNames)
      implements Use {}

  private final Map<Long, Use> uses = new HashMap<>();

  /** The shortcut could answer these, and would then hide what clears them. */
  private final List<Doubts.Place> hiddenByTheShortcut = new ArrayList<>();

  private boolean comparesNames;

  /** {@code text} gives a node as its author wrote it. */
  ExpressionWatch(CelAbstractSyntaxTree ast, Position where, Function<CelExpr, String> text) {
    List<CelNavigableExpr> nodes = CelNavigableAst.fromAst(ast).getRoot().allNodes().toList();
    List<CelNavigableExpr> equalities =
        nodes.stream()
            .filter(
                node ->
                    Set.of("_==_", "_!=_", "@in").contains(node.expr().callOrDefault().function()))
            .toList();
    for (CelNavigableExpr node : nodes) {
      watchKey(node.expr(), nodes, where, text);
      watchPlus(node.expr(), where, text);
    }
    for (CelNavigableExpr node : equalities) {
      List<CelExpr> sides = node.expr().call().args();
      if (!triesAnotherTypeToo(node.expr(), equalities, text)) {
        Doubts.Place place = new Doubts.Place(where, text.apply(node.expr()), fieldsOfDoc(node));
        uses.put(sides.get(0).id(), new Left());
        boolean ofNames =
            sides.stream().noneMatch(side -> side.getKind() == CelExpr.ExprKind.Kind.CONSTANT)
                && sides.stream().map(text).anyMatch(side -> side.matches("(.*\\.\\??)?(id|path)"));
        uses.put(
            sides.get(1).id(),
            new Right(
                place, sides.get(0).id(), node.expr().call().function().equals("@in"), ofNames));
        comparesNames |= ofNames;
        hiddenByTheShortcut.add(place);
      }
    }
  }

  /** Whether an evaluation has to go through the interpreter, for this to see it. */
  boolean needsToSee(Doubts doubts) {
    for (Doubts.Place place : hiddenByTheShortcut) {
      if (!doubts.isCleared(place)) {
        return true;
      }
    }
    return comparesNames;
  }

  /** Takes the values of one evaluation's nodes, in the order in which they are worked out. */
  BiConsumer<CelExpr, Object> evaluation(Doubts doubts) {
    if (uses.isEmpty()) {
      return (node, value) -> {};
    }
    Map<Long, Object> lefts = new HashMap<>();
    return (node, value) -> {
      Use use = uses.get(node.id());
      if (use instanceof Holder holder) {
        lookForKey(holder, value, doubts);
      } else if (use instanceof Addend addend) {
        add(addend, value, doubts);
      } else if (use instanceof Left) {
        lefts.put(node.id(), value);
      } else if (use instanceof Right right) {
        Optional.ofNullable(lefts.remove(right.left()))
            .ifPresent(left -> compare(right, left, value, doubts));
      }
    };
  }

  private void watchKey(
      CelExpr node, List<CelNavigableExpr> all, Position where, Function<CelExpr, String> text) {
    CelExpr holder = holderOf(node).orElse(null);
    boolean isSelect = node.getKind() == CelExpr.ExprKind.Kind.SELECT;
    String key =
        isSelect
            ? node.select().field()
            : holder == null ? null : textOf(node.call().args().get(1));
    // The fields of doc are held against the documents themselves, and params against the run's.
    if (holder == null || key == null || Set.of("doc", "params").contains(rootOf(holder))) {
      return;
    }
    Ask ask = !isSelect ? Ask.OPTIONAL : node.select().testOnly() ? Ask.HAS : Ask.PLAIN;
    if (ask == Ask.HAS && all.stream().anyMatch(other -> key.equals(textOf(other.expr())))) {
      // It asks for a key that it is about to add.
      return;
    }
    Doubts.Place place = new Doubts.Place(where, text.apply(holder).replace(".?", ".") + "." + key);
    uses.put(holder.id(), new Holder(place, key, ask));
    if (ask == Ask.HAS) {
      hiddenByTheShortcut.add(place);
    }
  }

  private void watchPlus(CelExpr node, Position where, Function<CelExpr, String> text) {
    List<CelExpr> sides = node.callOrDefault().args();
    if (node.callOrDefault().function().equals("_+_")
        && sides.stream().allMatch(side -> holderOf(side).isPresent())) {
      String sum = text.apply(node);
      Addend addend =
          new Addend(
              new Doubts.Place(where, sum),
              new Doubts.Place(where, sum + " on numbers"),
              new Doubts.Place(where, sum + " on texts"));
      uses.put(sides.get(0).id(), addend);
      hiddenByTheShortcut.add(addend.joined());
    }
  }

  private static void add(Addend addend, Object value, Doubts doubts) {
    if (value instanceof Number || value instanceof String) {
      doubts.clear(value instanceof Number ? addend.added() : addend.joined());
    }
    if (doubts.isCleared(addend.added()) && doubts.isCleared(addend.joined())) {
      doubts.raise(
          addend.place(),
          () ->
              addend.place().subject()
                  + " adds numbers for some documents, and joins texts for others. Convert the"
                  + " texts with double() or int().");
    }
  }

  private static void lookForKey(Holder holder, Object value, Doubts doubts) {
    if ((holder.ask() == Ask.PLAIN && !(value instanceof Optional))
        || doubts.isCleared(holder.place())
        || !((value instanceof Optional<?> optional ? optional.orElse(null) : value)
            instanceof Map<?, ?> map)) {
      return;
    }
    if (map.containsKey(holder.key())) {
      doubts.clear(holder.place());
    } else if (holder.ask() != Ask.HAS || hint(holder.key(), map).isPresent()) {
      // It is no surprise that `has` finds nothing, unless there is something much like it.
      doubts.suspect(
          holder.place(),
          () ->
              "it reads "
                  + holder.place().subject()
                  + ", and never finds it. "
                  + hint(holder.key(), map).orElse("Is it misspelt?"));
    }
  }

  private static Optional<String> hint(String key, Map<?, ?> map) {
    List<String> keys = map.size() > MOST_LOOKED_AT ? List.of() : CelValues.keys(map);
    return keys.size() == FOUND_BY_A_QUERY.size() && FOUND_BY_A_QUERY.containsAll(keys)
        ? Optional.of("A lookup by query has a document's fields under `doc`.")
        : keys.stream()
            .filter(other -> Spelling.isSlip(key, other) || Spelling.isSameWord(key, other))
            .sorted()
            .findFirst()
            .map(other -> "Did you mean " + other + "?");
  }

  private static void compare(Right right, Object left, Object value, Doubts doubts) {
    if (right.ofNames()
        && left instanceof String a
        && value instanceof String b
        && (a.endsWith("/" + b) || b.endsWith("/" + a))) {
      doubts.raise(
          right.place(),
          () ->
              right.place().subject()
                  + " compares a document's path with its id, or with a path that is written in"
                  + " another way. The two are never equal.");
    } else if (!right.isContainer()) {
      compare(right.place(), left, value, doubts);
    } else if (value instanceof List<?> list) {
      list.stream()
          .limit(MOST_LOOKED_AT)
          .forEach(element -> compare(right.place(), left, element, doubts));
    } else if (value instanceof Map<?, ?> map
        && !(left instanceof String)
        && map.size() <= MOST_LOOKED_AT) {
      map.keySet().forEach(key -> compare(right.place(), left, key, doubts));
    }
  }

  private static void compare(Doubts.Place place, Object a, Object b, Doubts doubts) {
    if (a.getClass() == b.getClass()
        || (a instanceof Number && b instanceof Number)
        || (a instanceof List && b instanceof List)
        || (a instanceof Map && b instanceof Map)) {
      doubts.clear(place);
    } else if (!standsForNothing(a) && !standsForNothing(b) && !doubts.isCertain(place)) {
      Supplier<String> clause =
          () ->
              place.subject()
                  + " compares "
                  + CelValues.kind(a)
                  + " with "
                  + CelValues.kind(b)
                  + ". Values of two types are never equal.";
      // A value of another type may be a marker such as 'N/A', but not if the two read the same.
      if (Collections.disjoint(readings(a), readings(b))) {
        doubts.suspect(place, clause);
      } else {
        doubts.raise(place, clause);
      }
    }
  }

  private static boolean standsForNothing(Object value) {
    return value instanceof NullValue
        || value instanceof com.google.protobuf.NullValue
        || value.equals("")
        || (value instanceof List<?> list && list.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty());
  }

  /** The texts that a person would take for the same value. */
  private static List<String> readings(Object value) {
    if (value instanceof CelValues.Reference reference) {
      return List.of(reference.path(), "/" + reference.path(), Names.id(reference.path()));
    }
    if (value instanceof String text) {
      Double number = text.length() > 30 ? null : Doubles.tryParse(text.strip());
      return List.of(text, number == null ? text.toLowerCase(Locale.ROOT) : number.toString());
    }
    return value instanceof Number number
        ? List.of(Double.toString(number.doubleValue()))
        : value instanceof Boolean || value instanceof Instant
            ? List.of(value.toString())
            : List.of();
  }

  /** As {@code x == 1 || x == '1'} does, whose author knows of both types. */
  private static boolean triesAnotherTypeToo(
      CelExpr test, List<CelNavigableExpr> all, Function<CelExpr, String> text) {
    List<CelExpr> sides = test.call().args();
    List<CelExpr> others =
        all.stream()
            .map(one -> one.expr().call().args())
            .filter(other -> text.apply(other.get(0)).equals(text.apply(sides.get(0))))
            .map(other -> other.get(1))
            .flatMap(
                other ->
                    other.getKind() == CelExpr.ExprKind.Kind.LIST
                        ? other.list().elements().stream()
                        : Stream.of(other))
            .toList();
    return others.stream()
            .filter(other -> !"".equals(textOf(other)))
            .map(other -> other.constantOrDefault().getKind())
            .filter(kind -> kind != CelConstant.Kind.NULL_VALUE && kind != CelConstant.Kind.NOT_SET)
            .distinct()
            .count()
        > 1;
  }

  private static Set<FieldName> fieldsOfDoc(CelNavigableExpr node) {
    return node.allNodes()
        .filter(one -> one.expr().identOrDefault().name().equals("doc"))
        .map(ExpressionInputs::path)
        .collect(Collectors.toSet());
  }

  private static Optional<CelExpr> holderOf(CelExpr node) {
    return node.getKind() == CelExpr.ExprKind.Kind.SELECT
        ? Optional.of(node.select().operand())
        : Set.of("_?._", "_[?_]").contains(node.callOrDefault().function())
            ? Optional.of(node.call().args().get(0))
            : Optional.empty();
  }

  private static String rootOf(CelExpr node) {
    return holderOf(node).map(ExpressionWatch::rootOf).orElse(node.identOrDefault().name());
  }

  private static @Nullable String textOf(CelExpr node) {
    CelConstant constant = node.constantOrDefault();
    return constant.getKind() == CelConstant.Kind.STRING_VALUE ? constant.stringValue() : null;
  }
}
