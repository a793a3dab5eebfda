package io.github.emberway.internal.celruntime;

import com.google.firestore.v1.Value;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The texts and integers among which an expression chooses its result, as against those by which it
 * chooses. Immutable.
 */
public final class SpelledResults {
  private final Set<Value> results = new HashSet<>();
  private final Set<Value> others = new HashSet<>();
  private final boolean testsAType;

  public SpelledResults(CelAbstractSyntaxTree ast) {
    Set<Long> ends = ends(ast.getExpr()).map(CelExpr::id).collect(Collectors.toSet());
    List<CelExpr> nodes =
        CelNavigableAst.fromAst(ast).getRoot().allNodes().map(CelNavigableExpr::expr).toList();
    for (CelExpr node : nodes) {
      valueOf(node.constantOrDefault())
          .ifPresent((ends.contains(node.id()) ? results : others)::add);
    }
    testsAType = nodes.stream().anyMatch(node -> node.callOrDefault().function().equals("type"));
  }

  /** Whether one of those results has taken the place of a value that was converted already. */
  public boolean replacesAConverted(Value before, Value after) {
    if (before.getValueTypeCase() != after.getValueTypeCase()
        || !results.contains(after)
        || before.equals(after)) {
      return false;
    }
    // In `n > 5 ? 1 : 0`, a stored 1 is an ordinary input.
    boolean isAnInput =
        others.contains(before)
            || (before.hasIntegerValue() && others.stream().anyMatch(Value::hasIntegerValue));
    return !isAnInput
        && (results.contains(before)
            || (testsAType && others.isEmpty() && !Values.isNothing(before)));
  }

  /** The nodes whose value may be that of the whole. */
  private static Stream<CelExpr> ends(CelExpr node) {
    CelExpr.CelCall call = node.callOrDefault();
    Stream<CelExpr> parts =
        switch (call.function()) {
          case "_?_:_" -> call.args().stream().skip(1);
          case "orValue", "or", "coalesce" ->
              Stream.concat(call.target().stream(), call.args().stream());
          case "_[_]", "_[?_]" -> {
            CelExpr table = call.args().get(0);
            yield Stream.concat(
                table.mapOrDefault().entries().stream().map(CelExpr.CelMap.Entry::value),
                table.listOrDefault().elements().stream());
          }
          default -> Stream.empty();
        };
    return Stream.concat(Stream.of(node), parts.flatMap(SpelledResults::ends));
  }

  private static Optional<Value> valueOf(CelConstant constant) {
    return switch (constant.getKind()) {
      case STRING_VALUE -> Optional.of(Values.of(constant.stringValue()));
      case INT64_VALUE -> Optional.of(Values.of(constant.int64Value()));
      default -> Optional.empty();
    };
  }
}
