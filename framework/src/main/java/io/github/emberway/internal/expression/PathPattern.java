package io.github.emberway.internal.expression;

import com.google.common.collect.Lists;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The paths that an expression can give, as far as its text tells. It may admit too many, and never
 * too few.
 *
 * @param keepsId whether each of them ends in the document's own id
 */
public record PathPattern(String regex, boolean keepsId) {
  private static final PathPattern ANY = new PathPattern(".*", false);
  private static final PathPattern NONE = new PathPattern("(?!)", true);
  private static final PathPattern OWN_ID = new PathPattern("[^/]+", false);

  static PathPattern of(CelExpr node) {
    return switch (node.getKind()) {
      case CONSTANT ->
          node.constant().getKind() == CelConstant.Kind.STRING_VALUE
              ? new PathPattern(Pattern.quote(node.constant().stringValue()), false)
              : NONE;
      case IDENT -> node.ident().name().equals("id") ? OWN_ID : ANY;
      case CALL -> call(node.call());
      default -> ANY;
    };
  }

  /** Takes a path within the database. */
  public Predicate<String> matcher() {
    Predicate<String> matches = Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
    return path -> matches.test(path) || matches.test("/" + path);
  }

  private static PathPattern call(CelExpr.CelCall call) {
    List<PathPattern> parts = Lists.transform(call.args(), PathPattern::of);
    return switch (call.function()) {
      case "_+_" -> parts.get(0).followedBy(parts.get(1));
      case "_?_:_" -> parts.get(1).or(parts.get(2));
      case "ref", "optional.of" -> parts.get(0);
      case "optional.none" -> NONE;
      case "_[_]" ->
          splitsAtSlashes(call.args().get(0).callOrDefault())
              ? new PathPattern("[^/]*", false)
              : ANY;
      default -> ANY;
    };
  }

  private static boolean splitsAtSlashes(CelExpr.CelCall call) {
    return call.function().equals("split")
        && call.args().size() == 1
        && call.args().get(0).constantOrDefault().equals(CelConstant.ofValue("/"));
  }

  private PathPattern followedBy(PathPattern rest) {
    return new PathPattern(
        regex.endsWith(ANY.regex) && rest.equals(ANY) ? regex : regex + rest.regex,
        rest.keepsId || (rest.equals(OWN_ID) && regex.endsWith("/\\E")));
  }

  private PathPattern or(PathPattern other) {
    return new PathPattern("(?:" + regex + "|" + other.regex + ")", keepsId && other.keepsId);
  }
}
