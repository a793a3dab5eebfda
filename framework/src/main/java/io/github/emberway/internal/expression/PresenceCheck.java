package io.github.emberway.internal.expression;

import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Notices a test for a field's presence that meets null, false or an empty text, which is how many
 * applications store that there is nothing.
 */
record PresenceCheck(List<Long> operands, Doubts.Place place, String key)
    implements ExpressionWatch.Check {
  static List<PresenceCheck> all(List<CelNavigableExpr> nodes, Position where) {
    return nodes.stream()
        .map(CelNavigableExpr::expr)
        .flatMap(node -> of(node, where).stream())
        .toList();
  }

  /** For {@code has(a.b)}, {@code a.?b.hasValue()} and {@code 'b' in a}. */
  private static Optional<PresenceCheck> of(CelExpr node, Position where) {
    CelExpr.CelCall call = node.callOrDefault();
    CelExpr field = call.function().equals("hasValue") ? call.target().orElse(node) : node;
    boolean isIn = call.function().equals("@in");
    if (!isIn && field.id() == node.id() && !node.selectOrDefault().testOnly()) {
      return Optional.empty();
    }
    return (isIn ? Optional.of(call.args().get(1)) : KeyCheck.holderOf(field))
        .filter(holder -> !holder.identOrDefault().name().equals("params"))
        .flatMap(
            holder ->
                (isIn ? KeyCheck.textOf(call.args().get(0)) : KeyCheck.keyOf(field))
                    .map(
                        key ->
                            new PresenceCheck(
                                List.of(holder.id()),
                                new Doubts.Place(
                                    where,
                                    "the test for " + Text.shorten(key, 100),
                                    Set.of(pathOf(holder).child(key)),
                                    Doubts.Excuse.USES_THE_FIELD),
                                key)));
  }

  /** From its variable on. One that is worked out in another way counts as that of no variable. */
  private static FieldName pathOf(CelExpr node) {
    Optional<CelExpr> holder =
        node.callOrDefault().function().equals("_[_]")
            ? Optional.of(node.call().args().get(0))
            : KeyCheck.holderOf(node);
    return holder
        .flatMap(one -> KeyCheck.keyOf(node).map(key -> pathOf(one).child(key)))
        .orElseGet(() -> FieldName.of(node.identOrDefault().name()));
  }

  /** The shortcut hands such values on by itself. */
  @Override
  public boolean isOpen(Doubts doubts) {
    return false;
  }

  @Override
  public void see(Object holder, Object same, Doubts doubts) {
    String blank =
        KeyCheck.present(holder) instanceof Map<?, ?> map ? CelValues.blankAt(map, key) : null;
    if (blank != null) {
      doubts.raise(
          place,
          () ->
              place.subject()
                  + " asks only whether that field is there, and is also true where it holds "
                  + blank
                  + ". If that means none, compare its value too.");
    }
  }
}
