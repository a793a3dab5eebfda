package io.github.emberway.internal.expression;

import com.google.common.collect.Lists;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
      case COMPREHENSION -> mapped(node.comprehension());
      default -> ANY;
    };
  }

  /** Takes a path within the database. */
  public Predicate<String> matcher() {
    Predicate<String> matches = Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
    return path -> matches.test(path) || matches.test("/" + path);
  }

  /** For the paths of collections: those of their documents. */
  public PathPattern documents() {
    return new PathPattern(regex + "/[^/]+", false);
  }

  /** These, and all that lie below them. */
  public PathPattern withTrees() {
    return new PathPattern(regex + "(?:/.*)?", keepsId);
  }

  /** Tells whether one of the paths may lie in a collection, or below it. */
  public Predicate<String> collectionMatcher() {
    Pattern pattern = Pattern.compile(regex, Pattern.DOTALL);
    return collection ->
        Stream.of(collection + "/", "/" + collection + "/")
            .map(pattern::matcher)
            .anyMatch(start -> start.matches() || start.hitEnd());
  }

  /** For `list.map(x, path)`, the paths of the elements. */
  private static PathPattern mapped(CelExpr.CelComprehension loop) {
    CelExpr.CelCall step = loop.loopStep().callOrDefault();
    List<CelExpr> added =
        step.function().equals("_+_")
                && loop.result().identOrDefault().name().equals(loop.accuVar())
            ? step.args().get(1).listOrDefault().elements()
            : List.of();
    return added.size() == 1 && !List.of(loop.iterVar(), loop.iterVar2()).contains("id")
        ? of(added.get(0))
        : ANY;
  }

  private static PathPattern call(CelExpr.CelCall call) {
    List<PathPattern> parts = Lists.transform(call.args(), PathPattern::of);
    return switch (call.function()) {
      // Lists are joined element by element, and not character by character.
      case "_+_" ->
          call.args().stream().anyMatch(PathPattern::mayBeMapped)
              ? ANY
              : parts.get(0).followedBy(parts.get(1));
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

  private static boolean mayBeMapped(CelExpr node) {
    return node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION
        || (node.callOrDefault().function().equals("_?_:_")
            && node.call().args().stream().anyMatch(PathPattern::mayBeMapped));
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
