package io.github.emberway.internal.inspect;

import com.google.common.collect.Sets;
import io.github.emberway.InspectResult;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.index.BuildStatus;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexItem;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.indexrun.AdminCalls;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts the collections, and compares the indexes with those that the migrations declare. */
public final class DatabaseInspector {
  private final Session session;
  private final Map<IndexItem, MigrationEntry> declaredBy = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private IndexState declared = IndexState.EMPTY;

  private DatabaseInspector(Session session) {
    this.session = session;
  }

  public static DatabaseReport inspect(Session session, List<String> notes) {
    DatabaseInspector inspector = new DatabaseInspector(session);
    inspector.warnings.addAll(notes);
    return inspector.compare();
  }

  private Map<String, OptionalLong> collections() {
    RpcClient rpc = session.rpc();
    Map<String, OptionalLong> counts = new TreeMap<>();
    rpc.collectionIds(rpc.root())
        .forEach(
            id -> counts.put(id, rpc.estimate(Queries.collection(rpc.name(id)), Long.MAX_VALUE)));
    return Collections.unmodifiableMap(counts);
  }

  private DatabaseReport compare() {
    Resolution resolution = session.resolve(session.history().read());
    Optional<IndexState> actual =
        AdminCalls.of(session.rpc(), session.target(), new StopRequest(session.rpc()), "inspect")
            .map(AdminCalls::list);
    if (actual.isEmpty()) {
      warnings.add("This emulator has no Admin API, so it has no indexes to compare with.");
    }
    declared = IndexState.empty(actual.filter(IndexState::enterprise).isPresent());
    resolution.entries().forEach(this::declare);
    Map<IndexItem, BuildStatus> found = IndexItem.in(actual.orElse(IndexState.EMPTY));
    return new DatabaseReport(
        session.target(),
        collections(),
        Sets.union(declaredBy.keySet(), found.keySet()).stream()
            .sorted(
                Comparator.comparing(IndexItem::collectionId).thenComparing(IndexItem::description))
            .map(
                item ->
                    row(
                        item,
                        actual.isEmpty() ? null : found.getOrDefault(item, BuildStatus.MISSING)))
            .toList(),
        List.copyOf(warnings));
  }

  private void declare(MigrationEntry entry) {
    for (List<IndexChange> step : stepsOf(entry)) {
      try {
        declared = IndexGoal.of(step, declared).reachedFrom(declared, true);
      } catch (InvalidDataException e) {
        warnings.add(Text.safe(entry.identity().label() + ": " + e.getMessage() + "."));
      }
      Set<IndexItem> items = IndexItem.in(declared).keySet();
      declaredBy.keySet().retainAll(items);
      items.forEach(item -> declaredBy.putIfAbsent(item, entry));
    }
  }

  /** Of a class, or a file that is gone, only the history can tell. */
  private List<List<IndexChange>> stepsOf(MigrationEntry entry) {
    Spec spec = session.catalog().find(entry.id()).map(MigrationCatalog.Item::spec).orElse(null);
    if (spec != null) {
      return spec.indexSteps().values().stream().map(IndexStep::changes).toList();
    }
    HistoryRecord record = entry.record();
    return record == null
        ? List.of()
        : session.history().progressStore(record).indexLog().declared();
  }

  /** {@code status} is null if the database cannot tell. */
  private DatabaseReport.Row row(IndexItem item, @Nullable BuildStatus status) {
    Optional<MigrationEntry> entry = Optional.ofNullable(declaredBy.get(item));
    InspectResult.IndexStatus state =
        entry.isEmpty()
            ? InspectResult.IndexStatus.NOT_DECLARED
            : status == null
                ? InspectResult.IndexStatus.UNKNOWN
                : InspectResult.IndexStatus.valueOf(status.name());
    return new DatabaseReport.Row(
        item.collectionId(),
        item.description(),
        state,
        entry.map(one -> one.identity().script()),
        entry.filter(MigrationEntry::due).isPresent());
  }
}
