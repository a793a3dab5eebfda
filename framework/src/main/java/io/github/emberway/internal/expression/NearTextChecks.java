package io.github.emberway.internal.expression;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notices a value that is nearly the text which a step's author has typed, and so is not equal. */
final class NearTextChecks {
  private static final Splitter COMMAS = Splitter.on(',').trimResults().omitEmptyStrings();
  private static final int LONGEST_LOWERED = 1_000;
  private static final ImmutableMap<String, BiPredicate<String, String>> TESTS_FOR_A_PART =
      ImmutableMap.of(
          "startsWith",
          String::startsWith,
          "endsWith",
          String::endsWith,
          "contains",
          String::contains);

  /**
   * A comparison with texts that the expression spells out. It watches the other side, which is a
   * list in {@code 'a' in list}.
   *
   * @param texts each with a place that is cleared once that text has been met
   */
  private record Wording(List<Long> operands, Doubts.Place place, Map<String, Doubts.Place> texts)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return (!doubts.isCertain(place) && doubts.isWorthALook(place))
          || texts.values().stream().anyMatch(doubts::isSuspected);
    }

    @Override
    public void see(Object value, Object same, Doubts doubts) {
      List<?> values = elementsOf(value);
      texts.forEach((text, own) -> lookForASlip(text, own, values, doubts));
      doubtANearMiss(place, texts.keySet(), values, doubts);
    }

    private void lookForASlip(String text, Doubts.Place own, List<?> values, Doubts doubts) {
      if (values.contains(text)) {
        doubts.clear(own);
      } else if (!doubts.isCleared(own)
          && !doubts.isSuspected(own)
          && doubts.isWorthALook(own)
          && values.stream()
              .anyMatch(
                  one ->
                      one instanceof String other
                          && !texts.containsKey(other)
                          && !other.strip().equalsIgnoreCase(text.strip())
                          && Spelling.isSlip(text, other))) {
        doubts.suspect(
            own,
            () ->
                own.subject()
                    + " is never met, and a stored text differs from it only by a letter or two. Is"
                    + " it misspelt?");
      }
    }
  }

  /** A comparison of two sets, or one of which a side is made from params alone. */
  private record BothSides(List<Long> operands, Doubts.Place place)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCertain(place) && doubts.isWorthALook(place);
    }

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      List<?> some = wholly(left);
      List<?> others = wholly(right);
      doubtANearMiss(place, some, others, doubts);
      if (listsOneOf(some, others) || listsOneOf(others, some)) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " takes a text with commas as one value, and meets one of its entries. For a"
                    + " list, write x in params.NAME.split(',').");
      }
    }

    private static boolean listsOneOf(List<?> lists, List<?> entries) {
      return texts(lists)
          .filter(one -> one.contains(","))
          .flatMap(COMMAS::splitToStream)
          .anyMatch(entries::contains);
    }

    /** The part of a long list that is not looked at may hold the very text. */
    private static List<?> wholly(Object value) {
      return value instanceof List<?> list && list.size() > ExpressionWatch.MOST_LOOKED_AT
          ? List.of()
          : elementsOf(value);
    }
  }

  /** {@code contains} on a param, which is a text even if it reads as a list. */
  private record InAParam(List<Long> operands, Doubts.Place place)
      implements ExpressionWatch.Check {
    @Override
    public void see(Object list, Object entry, Doubts doubts) {
      if (list instanceof String all
          && entry instanceof String one
          && all.contains(one)
          && Stream.of(all.split("[,;\\s]+", -1)).noneMatch(one::equals)) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " is true for a text that is only a part of an entry, since a param is no"
                    + " list. Write x in params.NAME.split(',').");
      }
    }
  }

  /** A test for a part of a text, which fails only by its case. */
  private record Part(List<Long> operands, Doubts.Place place, BiPredicate<String, String> holds)
      implements ExpressionWatch.Check {
    @Override
    public void see(Object text, Object wanted, Doubts doubts) {
      if (text instanceof String whole
          && wanted instanceof String part
          && whole.length() <= LONGEST_LOWERED
          && !doubts.isCertain(place)
          && !holds.test(whole, part)
          && holds.test(whole.toLowerCase(Locale.ROOT), part.toLowerCase(Locale.ROOT))) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " is false for a text that has this part in another case. Use lower().");
      }
    }
  }

  private NearTextChecks() {}

  /** Empty for any other node than such a call. */
  static Optional<ExpressionWatch.Check> ofContains(
      CelExpr node, Position where, Function<CelExpr, String> text) {
    CelExpr.CelCall call = node.callOrDefault();
    return call.target()
        .filter(param -> call.function().equals("contains") && call.args().size() == 1)
        .filter(param -> param.selectOrDefault().operand().identOrDefault().name().equals("params"))
        .filter(param -> KeyCheck.textOf(call.args().get(0)).isEmpty())
        .map(
            param ->
                new InAParam(
                    List.of(param.id(), call.args().get(0).id()),
                    new Doubts.Place(where, text.apply(node))));
  }

  /** For one of an expression's {@code equalities}. */
  static List<ExpressionWatch.Check> of(
      CelNavigableExpr node,
      List<CelExpr> equalities,
      Position where,
      Function<CelExpr, String> text) {
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    wording(node, equalities, where, text).ifPresent(checks::add);
    if (node.children().anyMatch(NearTextChecks::isMadeFromParams)) {
      checks.add(ofBothSides(node, where, text));
    }
    return checks;
  }

  static ExpressionWatch.Check ofBothSides(
      CelNavigableExpr node, Position where, Function<CelExpr, String> text) {
    return new BothSides(
        node.expr().call().args().stream().map(CelExpr::id).toList(), placeOf(node, where, text));
  }

  /** Empty for any other node than `startsWith`, `endsWith` or `contains` with a typed text. */
  static Optional<ExpressionWatch.Check> ofAPart(
      CelNavigableExpr node,
      List<CelNavigableExpr> all,
      Position where,
      Function<CelExpr, String> text) {
    CelExpr.CelCall call = node.expr().callOrDefault();
    BiPredicate<String, String> holds = TESTS_FOR_A_PART.get(call.function());
    if (holds == null || call.target().isEmpty() || !isTypedOnce(node, all)) {
      return Optional.empty();
    }
    return Optional.of(
        new Part(
            List.of(call.target().orElseThrow().id(), call.args().get(0).id()),
            placeOf(node, where, text),
            holds));
  }

  /** A single letter is often tested for its case, and who gives two spellings knows of both. */
  private static boolean isTypedOnce(CelNavigableExpr call, List<CelNavigableExpr> all) {
    CelExpr part = call.expr().call().args().get(0);
    return KeyCheck.textOf(part)
        .map(
            typed ->
                typed.length() > 1
                    && all.stream()
                        .flatMap(node -> KeyCheck.textOf(node.expr()).stream())
                        .noneMatch(other -> !other.equals(typed) && other.equalsIgnoreCase(typed)))
        .orElseGet(
            () ->
                call.children()
                    .filter(one -> one.id() == part.id())
                    .anyMatch(NearTextChecks::isMadeFromParams));
  }

  private static Doubts.Place placeOf(
      CelNavigableExpr node, Position where, Function<CelExpr, String> text) {
    return new Doubts.Place(
        where,
        text.apply(node.expr()),
        ExpressionInputs.fieldsOfDoc(node),
        Doubts.Excuse.MENDS_TEXTS);
  }

  /**
   * With all the texts that this value is compared with, since `x == 'a' || x == 'A'` knows of
   * both.
   */
  private static Optional<Wording> wording(
      CelNavigableExpr node,
      List<CelExpr> equalities,
      Position where,
      Function<CelExpr, String> text) {
    CelExpr left = EqualityChecks.constantLast(node.expr()).get(0);
    Set<String> texts =
        EqualityChecks.comparedWith(left, equalities, text)
            .flatMap(right -> KeyCheck.textOf(right).stream())
            .filter(one -> !one.isEmpty())
            .collect(Collectors.toSet());
    return Optional.of(
            new Wording(
                List.of(left.id()),
                new Doubts.Place(
                    where,
                    "comparing " + text.apply(left),
                    ExpressionInputs.fieldsOfDoc(node),
                    Doubts.Excuse.MENDS_TEXTS),
                Maps.toMap(
                    texts,
                    one ->
                        new Doubts.Place(
                            where,
                            "the text " + Text.quote(one),
                            ExpressionInputs.fieldsOfDoc(node),
                            Doubts.Excuse.NONE))))
        .filter(check -> !texts.isEmpty());
  }

  private static boolean isMadeFromParams(CelNavigableExpr side) {
    return side.allNodes()
        .map(node -> node.expr().identOrDefault().name())
        .filter(Expression.VARIABLES::contains)
        .collect(Collectors.toSet())
        .equals(Set.of("params"));
  }

  private static List<?> elementsOf(Object value) {
    return value instanceof List<?> list
        ? list.subList(0, Math.min(list.size(), ExpressionWatch.MOST_LOOKED_AT))
        : List.of(value);
  }

  private static void doubtANearMiss(
      Doubts.Place place, Collection<?> some, Collection<?> others, Doubts doubts) {
    if (Collections.disjoint(some, others)
        && texts(others).anyMatch(one -> texts(some).anyMatch(one::equalsIgnoreCase))) {
      doubts.raise(
          place,
          () ->
              place.subject()
                  + " meets a text that differs only in its case or in spaces at its ends, and so"
                  + " is not equal. Use lower() and trim(), or bool() for true and false.");
    }
  }

  /** Without the spaces at their ends. */
  private static Stream<String> texts(Collection<?> values) {
    return values.stream().filter(String.class::isInstance).map(one -> ((String) one).strip());
  }
}
