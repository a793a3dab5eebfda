package io.github.emberway.internal.expression;

import com.google.firestore.v1.Value;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Finds the fields that an expression only tests for equality with constants or params. Values of
 * two types are never equal, so such a test gives no error where its author has the type wrong.
 */
final class EqualityFinder {
  private EqualityFinder() {}

  /** For each such field, what it is compared with, or a value of that type. */
  static Map<FieldName, List<Value>> of(CelAbstractSyntaxTree ast, Function<String, Value> param) {
    Map<FieldName, List<Value>> compared = new HashMap<>();
    Set<FieldName> usedOtherwise = new HashSet<>();
    CelNavigableAst.fromAst(ast)
        .getRoot()
        .allNodes()
        .filter(node -> node.expr().identOrDefault().name().equals("doc"))
        .forEach(
            use -> {
              FieldName field = ExpressionInputs.path(use);
              CelNavigableExpr whole = use;
              for (int i = 0; i < field.segments().size(); i++) {
                whole = whole.parent().orElseThrow();
              }
              if (isGivenADefault(whole)) {
                whole = whole.parent().orElseThrow();
              }
              if (!whole.expr().selectOrDefault().testOnly()) {
                others(whole, param)
                    .ifPresentOrElse(
                        values ->
                            compared
                                .computeIfAbsent(field, key -> new ArrayList<>())
                                .addAll(values),
                        () -> usedOtherwise.add(field));
              }
            });
    compared.keySet().removeIf(field -> usedOtherwise.stream().anyMatch(field::overlaps));
    return compared;
  }

  private static boolean isGivenADefault(CelNavigableExpr field) {
    return field
        .parent()
        .map(parent -> parent.expr().callOrDefault())
        .filter(call -> call.function().equals("orValue"))
        .flatMap(CelExpr.CelCall::target)
        .filter(target -> target.id() == field.id())
        .isPresent();
  }

  private static Optional<List<Value>> others(
      CelNavigableExpr field, Function<String, Value> param) {
    CelExpr.CelCall call =
        field.parent().map(CelNavigableExpr::expr).orElse(CelExpr.ofNotSet(0)).callOrDefault();
    if (!Set.of("_==_", "_!=_", "@in").contains(call.function())
        || field.getKind() == CelExpr.ExprKind.Kind.IDENT
        || field.expr().callOrDefault().function().equals("@in")) {
      return Optional.empty();
    }
    boolean isFirst = call.args().get(0).id() == field.id();
    CelExpr other = call.args().get(isFirst ? 1 : 0);
    if (!call.function().equals("@in")) {
      return value(other, param).map(List::of);
    }
    if (!isFirst) {
      // A param that is looked for in the field stands as a list that holds it.
      return value(other, param)
          .filter(one -> other.getKind() == CelExpr.ExprKind.Kind.SELECT)
          .map(one -> List.of(Values.array(List.of(one))));
    }
    if (other.callOrDefault().function().equals("split")) {
      return Optional.of(List.of(Values.of("")));
    }
    List<Optional<Value>> all =
        other.listOrDefault().elements().stream().map(one -> value(one, param)).toList();
    return (!all.isEmpty() && all.stream().allMatch(Optional::isPresent))
        ? Optional.of(all.stream().flatMap(Optional::stream).toList())
        : Optional.empty();
  }

  private static Optional<Value> value(CelExpr node, Function<String, Value> param) {
    if (node.selectOrDefault().operand().identOrDefault().name().equals("params")
        && !node.select().testOnly()) {
      return Optional.of(param.apply(node.select().field()));
    }
    if (node.getKind() == CelExpr.ExprKind.Kind.LIST) {
      return Optional.of(Values.array(List.of()));
    }
    if (node.callOrDefault().function().equals("timestamp")) {
      return Optional.of(Values.of(Instant.EPOCH));
    }
    CelConstant constant = node.constantOrDefault();
    return Optional.ofNullable(
        switch (constant.getKind()) {
          case NULL_VALUE -> Values.NULL;
          case STRING_VALUE -> Values.of(constant.stringValue());
          case BOOLEAN_VALUE -> Values.of(constant.booleanValue());
          case INT64_VALUE -> Values.of(constant.int64Value());
          case DOUBLE_VALUE -> Values.of(constant.doubleValue());
          default -> null;
        });
  }
}
