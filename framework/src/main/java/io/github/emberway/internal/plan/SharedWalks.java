package io.github.emberway.internal.plan;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which collections a plan reads whole, because its steps filter them in different ways and
 * would together read more than that. The steps of Java migrations are not known beforehand.
 */
final class SharedWalks {
  private final Session real;
  private final Sandbox sandbox;
  private final SetMultimap<RunQueryRequest, RunQueryRequest> byCollection = HashMultimap.create();
  private final Set<RunQueryRequest> decided = new HashSet<>();

  SharedWalks(Session real, Sandbox sandbox, List<MigrationIdentity> due, Instant now) {
    this.real = real;
    this.sandbox = sandbox;
    Environment environment =
        new Environment(
            real.rpc().root(), real.settings().history(), real.settings().params(), now);
    for (MigrationIdentity identity : due) {
      Spec spec =
          real.catalog().find(identity.name().id()).map(MigrationCatalog.Item::spec).orElse(null);
      for (MigrationStep step :
          spec == null ? List.<MigrationStep>of() : spec.bind(environment, real.tuning())) {
        if (step instanceof Step ofDocuments) {
          walkOf(ofDocuments).ifPresent(walk -> byCollection.put(unfiltered(walk), walk));
        }
      }
    }
  }

  void before(Step step) {
    walkOf(step)
        .ifPresent(
            walk ->
                sandbox.expectWalk(
                    walk,
                    decided.add(unfiltered(walk))
                        && walk.getStructuredQuery().hasWhere()
                        && paysToReadWhole(unfiltered(walk))));
  }

  private boolean paysToReadWhole(RunQueryRequest all) {
    Set<RunQueryRequest> walks = byCollection.get(all);
    if (walks.size() < 2 || real.settings().isSet(Setting.SAMPLE)) {
      return false;
    }
    if (walks.contains(all)) {
      return true;
    }
    long filtered =
        walks.stream().mapToLong(walk -> real.rpc().estimate(walk, Long.MAX_VALUE).orElse(0)).sum();
    return filtered > 0 && real.rpc().estimate(all, filtered).orElse(filtered) < filtered;
  }

  private static Optional<RunQueryRequest> walkOf(Step step) {
    return step.selection() instanceof Selection.Matching matching
        ? Optional.of(NameOrderQueries.byName(matching.query()))
        : Optional.empty();
  }

  private static RunQueryRequest unfiltered(RunQueryRequest walk) {
    return Queries.edit(walk, StructuredQuery.Builder::clearWhere);
  }
}
