package io.github.emberway.internal.loss;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Knows which fields the steps so far have made from which, also the steps of earlier runs. A field
 * that is made from another is its heir. Not thread-safe.
 */
public final class Lineage {
  /** What one step has done to the fields of its documents. */
  public record Pass(String label, Selection selection, List<FieldOrigins.Flow> flows) {}

  /** {@code source} is named as if its lists were maps, and {@code field} is named as in a flow. */
  record Heir(FieldName source, FieldName field, String madeBy, Selection madeIn) {}

  private final Supplier<List<Pass>> earlierRuns;
  private final List<Pass> thisRun = new ArrayList<>();

  /**
   * Asks for the earlier runs only if a step removes a field, since their files must be compiled.
   */
  public Lineage(Supplier<List<Pass>> earlierRuns) {
    this.earlierRuns = Suppliers.memoize(earlierRuns::get);
  }

  /** Takes the run's steps in order, and returns what checks the removals of this one. */
  public HeirCheck next(Step step) {
    Pass now = new Pass(step.label(), step.selection(), step.editor().flows());
    Map<FieldName, List<Heir>> watched = new TreeMap<>();
    if (now.flows().stream().anyMatch(Lineage::isOpenRemoval)) {
      Set<Heir> heirs = new LinkedHashSet<>();
      for (Pass pass : Iterables.concat(earlierRuns.get(), thisRun, List.of(now))) {
        if (mayMeet(pass.selection(), now.selection())) {
          pass.flows().forEach(flow -> follow(flow, pass, heirs));
        }
      }
      now.flows().stream()
          .filter(Lineage::isOpenRemoval)
          .map(FieldOrigins.Flow::from)
          .forEach(
              field ->
                  watched.put(
                      field,
                      heirs.stream()
                          .filter(
                              heir ->
                                  heir.source().overlaps(plain(field))
                                      && !heir.field().overlaps(field))
                          .toList()));
      watched.values().removeIf(List::isEmpty);
    }
    thisRun.add(now);
    return new HeirCheck(watched);
  }

  private static boolean isOpenRemoval(FieldOrigins.Flow flow) {
    return flow.to() == null && !flow.isDecided();
  }

  private static boolean mayMeet(Selection a, Selection b) {
    if (a instanceof Selection.Matching one && b instanceof Selection.Matching other) {
      return one.collectionId().equals(other.collectionId())
          && (!one.isOneCollection()
              || !other.isOneCollection()
              || one.describe().equals(other.describe()));
    }
    return reachesOneOf(a, b) || reachesOneOf(b, a);
  }

  private static boolean reachesOneOf(Selection one, Selection other) {
    return other instanceof Selection.Named named && named.names().stream().anyMatch(one::reaches);
  }

  private static void follow(FieldOrigins.Flow flow, Pass pass, Set<Heir> heirs) {
    FieldName to = flow.to();
    FieldName from = plain(flow.from());
    if (to == null) {
      heirs.removeIf(heir -> heir.field().startsWith(flow.from()));
    } else if (!from.equals(FieldName.WHOLE) && !from.overlaps(plain(to))) {
      // What is made from an heir is an heir of the same source.
      Stream.concat(
              Stream.of(new Heir(from, to, pass.label(), pass.selection())),
              heirs.stream()
                  .filter(heir -> plain(heir.field()).overlaps(from))
                  .map(heir -> new Heir(heir.source(), to, heir.madeBy(), heir.madeIn())))
          .toList()
          .forEach(heirs::add);
    }
  }

  private static FieldName plain(FieldName path) {
    return new FieldName(
        path.segments().stream().filter(part -> !part.equals(FieldOrigins.SAME_ELEMENT)).toList());
  }
}
