package io.github.emberway.internal.expression;

import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a text would be if it were an expression, whatever its types.
 *
 * @param names the variables that it mentions
 * @param tests whether it is a comparison, or joins or negates some
 */
public record ExpressionSyntax(Set<String> names, boolean tests) {
  private static final Set<String> TESTS =
      Set.of("_==_", "_!=_", "_<_", "_<=_", "_>_", "_>=_", "_&&_", "_||_", "!_");

  /** Empty if CEL cannot parse it. */
  public static Optional<ExpressionSyntax> of(String text) {
    return CelSetup.parse(text)
        .map(
            ast ->
                new ExpressionSyntax(
                    CelNavigableAst.fromAst(ast)
                        .getRoot()
                        .allNodes()
                        .map(CelNavigableExpr::expr)
                        .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.IDENT)
                        .map(node -> node.ident().name())
                        .collect(Collectors.toSet()),
                    isTest(ast.getExpr())));
  }

  /** Words such as "made in Italy" parse too, so `in` counts only beside a list. */
  private static boolean isTest(CelExpr root) {
    CelExpr.CelCall call = root.callOrDefault();
    return TESTS.contains(call.function())
        || root.selectOrDefault().testOnly()
        || call.target().isPresent()
        || root.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION
        || (call.function().equals("@in")
            && call.args().stream().anyMatch(one -> one.getKind() != CelExpr.ExprKind.Kind.IDENT));
  }
}
