package io.github.emberway.internal.expression;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.value.FieldName;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an expression reads.
 *
 * @param fields top-level fields of {@code doc}, or null if it may read any
 * @param params keys of {@code params}, or null if it may read any
 * @param requiredParams those that it reads with no test for their presence
 * @param variables the names that it takes from outside
 * @param paths the fields of {@code doc} that it spells out, to their full depth
 * @param inside for each variable, the fields that it reads of it. The empty name stands for any,
 *     and a test for null reads none
 * @param taken as {@code inside}, but where a loop takes only some fields of a list's elements,
 *     those fields, named as if the list were a map
 * @param looped the fields of {@code doc} that a loop goes through
 */
public record ExpressionInputs(
    @Nullable Set<String> fields,
    @Nullable Set<String> params,
    Set<String> requiredParams,
    Set<String> variables,
    Set<FieldName> paths,
    Map<String, Set<FieldName>> inside,
    Map<String, Set<FieldName>> taken,
    Set<FieldName> looped) {
  static ExpressionInputs of(CelAbstractSyntaxTree ast) {
    List<CelNavigableExpr> names =
        CelNavigableAst.fromAst(ast)
            .getRoot()
            .allNodes()
            .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.IDENT)
            .toList();
    Set<String> required = new TreeSet<>();
    Set<String> tested = new HashSet<>();
    for (CelNavigableExpr use : uses(names, "params")) {
      CelExpr parent = use.parent().map(CelNavigableExpr::expr).orElse(use.expr());
      boolean plain =
          parent.getKind() == CelExpr.ExprKind.Kind.SELECT
              ? !parent.select().testOnly()
              : parent.callOrDefault().function().equals("_[_]");
      key(use).ifPresent((plain ? required : tested)::add);
    }
    required.removeAll(tested);
    return new ExpressionInputs(
        keys(uses(names, "doc")),
        keys(uses(names, "params")),
        required,
        names.stream()
            .filter(use -> !isLoopVariable(use))
            .map(node -> node.expr().ident().name())
            .collect(Collectors.toSet()),
        uses(names, "doc").stream()
            .map(ExpressionInputs::path)
            .filter(path -> !path.segments().isEmpty())
            .collect(Collectors.toSet()),
        byVariable(names, use -> Stream.of(path(use))),
        byVariable(names, ExpressionInputs::takenAt),
        uses(names, "doc").stream()
            .filter(use -> loopOver(use).isPresent())
            .map(ExpressionInputs::path)
            .collect(Collectors.toSet()));
  }

  public Set<FieldName> inside(String variable) {
    return inside.getOrDefault(variable, Set.of());
  }

  public Set<FieldName> taken(String variable) {
    return taken.getOrDefault(variable, Set.of());
  }

  private static Map<String, Set<FieldName>> byVariable(
      List<CelNavigableExpr> names, Function<CelNavigableExpr, Stream<FieldName>> fields) {
    return names.stream()
        .filter(use -> !isTestedForNull(use))
        .collect(
            Collectors.groupingBy(
                use -> use.expr().ident().name(),
                Collectors.flatMapping(fields, Collectors.toSet())));
  }

  private static Stream<FieldName> takenAt(CelNavigableExpr use) {
    return loopOver(use)
        .map(
            node -> {
              CelExpr.CelComprehension loop = node.expr().comprehension();
              String element = loop.iterVar2().isEmpty() ? loop.iterVar() : loop.iterVar2();
              return node.allNodes()
                  .filter(one -> one.expr().identOrDefault().name().equals(element))
                  .flatMap(ExpressionInputs::takenAt)
                  .map(path(use)::resolve);
            })
        .orElse(Stream.of(path(use)));
  }

  /** The loop that goes through the field at which this use of a variable ends. */
  private static Optional<CelNavigableExpr> loopOver(CelNavigableExpr use) {
    CelNavigableExpr end =
        Stream.iterate(use, at -> at.parent().orElseThrow())
            .skip(path(use).segments().size())
            .findFirst()
            .orElseThrow();
    return end.parent()
        .filter(
            parent ->
                parent.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION
                    && parent.expr().comprehension().iterRange().id() == end.id());
  }

  private static boolean isLoopVariable(CelNavigableExpr use) {
    String name = use.expr().ident().name();
    for (CelNavigableExpr at = use; at.parent().isPresent(); at = at.parent().orElseThrow()) {
      CelExpr.CelComprehension loop = at.parent().orElseThrow().expr().comprehensionOrDefault();
      if (List.of(loop.iterVar(), loop.iterVar2(), loop.accuVar()).contains(name)
          && loop.iterRange().id() != at.id()
          && loop.accuInit().id() != at.id()) {
        return true;
      }
    }
    return false;
  }

  private static boolean isTestedForNull(CelNavigableExpr use) {
    CelExpr.CelCall call =
        use.parent().map(CelNavigableExpr::expr).orElse(use.expr()).callOrDefault();
    return Set.of("_==_", "_!=_").contains(call.function())
        && call.args().stream()
            .anyMatch(one -> one.constantOrDefault().getKind() == CelConstant.Kind.NULL_VALUE);
  }

  static FieldName path(CelNavigableExpr use) {
    FieldName path = FieldName.of();
    for (CelNavigableExpr at = use; key(at).isPresent(); at = at.parent().orElseThrow()) {
      // A field may be a list, and then `in` asks for an element and not for a key.
      if (!path.segments().isEmpty()
          && at.parent().orElseThrow().expr().callOrDefault().function().equals("@in")) {
        break;
      }
      path = path.child(key(at).orElseThrow());
    }
    return path;
  }

  private static List<CelNavigableExpr> uses(List<CelNavigableExpr> names, String variable) {
    return names.stream().filter(node -> node.expr().ident().name().equals(variable)).toList();
  }

  private static @Nullable Set<String> keys(List<CelNavigableExpr> uses) {
    List<Optional<String>> keys = uses.stream().map(ExpressionInputs::key).toList();
    return keys.contains(Optional.<String>empty())
        ? null
        : keys.stream().flatMap(Optional::stream).collect(Collectors.toSet());
  }

  /** The one key that this use of a map looks at, if the expression spells it out. */
  private static Optional<String> key(CelNavigableExpr use) {
    CelExpr parent = use.parent().map(CelNavigableExpr::expr).orElse(CelExpr.ofNotSet(0));
    if (parent.getKind() == CelExpr.ExprKind.Kind.SELECT) {
      return Optional.of(parent.select().field());
    }
    CelExpr.CelCall call = parent.callOrDefault();
    int map =
        call.function().equals("@in")
            ? 1
            : Set.of("_[_]", "_[?_]", "_?._").contains(call.function()) ? 0 : -1;
    if (map < 0 || call.args().get(map).id() != use.id()) {
      return Optional.empty();
    }
    CelConstant key = call.args().get(1 - map).constantOrDefault();
    return key.getKind() == CelConstant.Kind.STRING_VALUE
        ? Optional.of(key.stringValue())
        : Optional.empty();
  }

  /** The fields of {@code doc} that this part of an expression reads. */
  static Set<FieldName> fieldsOfDoc(CelNavigableExpr node) {
    return node.allNodes()
        .filter(one -> one.expr().identOrDefault().name().equals("doc"))
        .map(ExpressionInputs::path)
        .collect(Collectors.toSet());
  }
}
