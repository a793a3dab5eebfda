package io.github.emberway.internal.warning;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Notices doubles that a step computes, and that nobody wants stored. Thread-safe. */
final class DoubleWatch {
  private final Editor editor;
  private final boolean computes;
  private volatile @Nullable String notFinite;
  private volatile @Nullable String nearlyWhole;
  private volatile @Nullable String rounded;

  DoubleWatch(Editor editor) {
    this.editor = editor;
    this.computes =
        !FieldOrigins.NONE.equals(editor.origins())
            || !editor.inputFields().isEmpty()
            || (editor.createsDocuments() && editor.trees() == Editor.Trees.NONE);
  }

  void see(Change change) {
    if (computes && notFinite == null && brings(change, number -> !Double.isFinite(number))) {
      notFinite = Names.relative(change.name());
    }
    if (computes && nearlyWhole == null && brings(change, DoubleWatch::isNearlyWhole)) {
      nearlyWhole = Names.relative(change.name());
    }
    if (computes && rounded == null && brings(change, number -> roundsAnInteger(number, change))) {
      rounded = Names.relative(change.name());
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (notFinite != null) {
      warnings.add(
          "It stores NaN or an infinity, such as in "
              + notFinite
              + ". Does it divide a double by zero, or read a text such as \"NaN\" as a number?");
    }
    if (nearlyWhole != null) {
      warnings.add(
          "It stores a double that just misses an integer, such as in "
              + nearlyWhole
              + ". 19.99 * 100 is 1998.9999999999998, so round such a result.");
    }
    // A call of double() has a warning of its own, which names the line.
    if (rounded != null
        && editor.doubts().stream().noneMatch(one -> one.place().subject().startsWith("double("))) {
      warnings.add(
          "It stores an integer of over 15 digits as a double, such as in "
              + rounded
              + ", which changes its last digits. Keep such a number an integer.");
    }
    return warnings;
  }

  /** Whether it writes such a double, and neither its source nor its target had one. */
  private static boolean brings(Change change, DoublePredicate such) {
    return holds(change.write().getUpdate().getFieldsMap().values(), such)
        && !holds(change.cause().getFieldsMap().values(), such)
        && !(change.isCopy() && holds(change.before().getFieldsMap().values(), such));
  }

  private static boolean isNearlyWhole(double number) {
    double gap = Math.abs(number - Math.rint(number));
    return gap > 0 && gap <= 2 * Math.ulp(number) && Math.abs(number) < 1e12;
  }

  /** Up to 2^53, a double holds every integer. */
  private static boolean roundsAnInteger(double number, Change change) {
    return Math.abs(number) >= 0x1p53
        && Values.anyLeaf(
            change.cause().getFieldsMap().values(),
            leaf ->
                (double) leaf.getIntegerValue() == number
                    && leaf.getIntegerValue() != (long) number);
  }

  private static boolean holds(Collection<Value> values, DoublePredicate such) {
    return Values.anyLeaf(
        values, leaf -> leaf.hasDoubleValue() && such.test(leaf.getDoubleValue()));
  }
}
