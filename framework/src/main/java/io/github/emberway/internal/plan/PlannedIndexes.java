package io.github.emberway.internal.plan;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.PlannedAdmin;
import io.github.emberway.internal.index.FieldSetting;
import io.github.emberway.internal.index.IndexAdvice;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.index.QueryNeeds;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.scan.FullScans;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StepRunner;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;

/** Works out what the steps about indexes would do, and sends no change. */
final class PlannedIndexes {
  private final Session real;
  private final Sandbox sandbox;
  private final PlannedAdmin admin;
  private final Map<FieldSetting, Long> counted = new LinkedHashMap<>();
  private final Set<FieldSetting> followedBySteps = new LinkedHashSet<>();

  PlannedIndexes(Session real, Sandbox sandbox, PlannedAdmin admin) {
    this.real = real;
    this.sandbox = sandbox;
    this.admin = admin;
  }

  IndexState state(StopRequest stop, String label) {
    return admin.planned().orElseGet(() -> StepRunner.HERE.indexes(real, stop, label));
  }

  /** {@code run} leads to the sandbox. */
  StepEffect plan(IndexRun run, int number, IndexStep step) {
    IndexState before = state(run.stop(), step.label());
    IndexGoal goal = step.goalOn(before);
    List<String> warnings = new ArrayList<>(goal.notes());
    if (real.rpc().admin().indexAdmin().isEmpty()) {
      warnings.add(
          "This emulator has no Admin API, so the step would be recorded and do nothing. It is"
              + " listed as for a database with no indexes.");
    }
    List<StepEffect.IndexEffect> effects = new ArrayList<>();
    for (IndexChange change : goal.missingFrom(before)) {
      Long expired = null;
      if (change instanceof IndexChange.SetField set && set.startsTtl()) {
        expired = expired(run.rpc(), set.setting(), warnings);
        counted.put(set.setting(), expired);
      }
      effects.add(
          new StepEffect.IndexEffect(
              change instanceof IndexChange.Create
                  ? "create"
                  : change instanceof IndexChange.Drop ? "drop" : "override",
              change.collectionId(),
              change.describe(),
              expired));
    }
    admin.plan(goal.reachedFrom(before, step.waits()));
    String groups =
        step.changes().stream()
            .map(IndexChange::collectionId)
            .distinct()
            .sorted()
            .collect(joining(", "));
    return new StepEffect(
        number,
        Text.safe(step.label()),
        step.summary(),
        groups.isEmpty() ? "no collection" : Text.safe(Text.shorten(groups, 100)),
        StepEffect.Documents.NONE,
        List.of(),
        List.of(),
        0,
        List.of(),
        Bill.NONE,
        0,
        warnings,
        null,
        effects,
        null,
        List.of(),
        effects.stream()
            .filter(effect -> effect.action().equals("drop"))
            .map(effect -> "Would " + effect.description() + ".")
            .toList());
  }

  /**
   * Says which index a lookup needs, where the database has answered without it, as an emulator
   * does.
   */
  static Optional<String> neededBy(LookupQuery query, DatabaseAdmin admin) {
    return QueryNeeds.missing(
            admin.knownIndexes(), query.requests().get(0).getStructuredQuery(), List.of())
        .filter(index -> !admin.isEnterprise())
        .map(
            index ->
                Text.safe(
                    "On the real service, its lookup `"
                        + query.shape().name()
                        + "` needs an index. "
                        + IndexAdvice.toAdd(index, admin.knownIndexes())));
  }

  /** Hears of each step over documents, before it runs. */
  void before(Step step) {
    followedBySteps.addAll(counted.keySet());
    refuseCostlyReads(step);
  }

  /**
   * Warns of documents that have expired only through the steps after their policy. {@code rpc}
   * leads to the sandbox.
   */
  List<String> atTheEnd(RpcClient rpc) {
    List<String> warnings = new ArrayList<>();
    for (FieldSetting setting : followedBySteps) {
      List<String> now = new ArrayList<>();
      if (admin.knownIndexes().setting(setting.collectionId(), setting.path()).ttl() != null
          && expired(rpc, setting, now) > counted.getOrDefault(setting, 0L)) {
        warnings.add("Later steps write times that have passed. " + now.get(0));
      }
    }
    return warnings;
  }

  /**
   * On Enterprise, a plan would itself scan for each page, though the real run will have its index.
   */
  private void refuseCostlyReads(Step step) {
    if (admin.planned().isPresent()
        && !step.tuning().allowScans()
        && !real.settings().isSet(Setting.SAMPLE)
        && ScanCheck.walkOf(step)
            .flatMap(walk -> FullScans.describe(real.rpc(), real.rpc().admin(), walk))
            .isPresent()) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(step.label())
              + ": the index that serves this step does not exist yet, so each page of the plan"
              + " would read the whole collection. Plan with sample, or set allowScans to pay for"
              + " that.");
    }
  }

  /** Counts them as the steps so far have left them. Only a timestamp expires. */
  private long expired(RpcClient rpc, FieldSetting setting, List<String> warnings) {
    FieldName field = FieldName.parse(setting.path());
    RunQueryRequest group = Queries.group(rpc.root(), setting.collectionId());
    OptionalDouble factor = sandbox.sample(List.of(group));
    Filter past =
        Filters.of(
            field,
            FieldFilter.Operator.LESS_THAN_OR_EQUAL,
            Values.of(Values.instant(rpc.get(real.history().lockName()).readTime())));
    long count =
        Math.round(
            factor.orElse(1)
                * rpc.estimate(Queries.edit(group, query -> query.setWhere(past)), Long.MAX_VALUE)
                    .orElseGet(
                        () -> countByReading(rpc, Queries.select(group, Set.of(field)), past)));
    boolean sampled = real.settings().isSet(Setting.SAMPLE);
    warnings.add(
        "Under the TTL policy on "
            + setting.label()
            + ", "
            + (factor.isEmpty() ? "at least " : sampled ? "about " : "")
            + Text.count(count, "document")
            + (count == 1 ? " has" : " have")
            + " already expired"
            + (count == 0 ? "." : ", and would be deleted for good."));
    return count;
  }

  /** A count needs an index of group scope on the field, which few databases have. */
  private static long countByReading(RpcClient rpc, RunQueryRequest query, Filter filter) {
    Predicate<Document> test = Filters.compile(filter, rpc.nameOrder());
    Pager pager = new Pager(rpc, query);
    long count = 0;
    while (!pager.isDone()) {
      count += pager.next(1_000, 1 << 20).documents().stream().filter(test).count();
    }
    return count;
  }
}
