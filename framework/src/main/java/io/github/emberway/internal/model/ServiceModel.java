package io.github.emberway.internal.model;

import com.google.common.collect.Sets;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.index.QueryNeeds;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.grpc.Status;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The rules that one sandbox keeps to.
 *
 * @param admin tells the sandbox's clients and its rules of the edition and the indexes
 */
public record ServiceModel(Set<ServiceRule> rules, DatabaseAdmin admin, Capacity capacity) {
  /** An embedded database. */
  public static final ServiceModel LENIENT =
      new ServiceModel(Set.of(), DatabaseAdmin.NONE, Capacity.SERVICE);

  private static final Set<ServiceRule> OF_STANDARD =
      Set.of(ServiceRule.INDEX_ENTRIES, ServiceRule.REQUIRED_INDEXES);
  private static final Set<ServiceRule> OF_ENTERPRISE =
      Set.of(ServiceRule.TEXT_ORDER, ServiceRule.FULL_SCANS);
  private static final Set<ServiceRule> PREDICTED =
      Set.of(
          ServiceRule.COMMIT_SIZE,
          ServiceRule.INDEX_ENTRIES,
          ServiceRule.TRANSFORMS,
          ServiceRule.NAME_LENGTH,
          ServiceRule.TEXT_ORDER);

  /**
   * The figures behind the rules, which a test lowers to meet them with little data.
   *
   * @param countable how many documents a count gets through in time
   */
  public record Capacity(
      long commitBytes, long writesPerSecond, long countable, Duration transaction) {
    /** Google states no figure for the two in the middle. */
    public static final Capacity SERVICE =
        new Capacity(
            Limits.MAX_COMMIT_BYTES, Long.MAX_VALUE, Long.MAX_VALUE, Duration.ofSeconds(270));
  }

  /** Every rule of the database that {@code admin} describes. */
  public static ServiceModel of(DatabaseAdmin admin) {
    DatabaseInfo info = admin.info().orElse(DatabaseInfo.STANDARD);
    Set<ServiceRule> rules = EnumSet.allOf(ServiceRule.class);
    rules.removeAll(info.enterprise() ? OF_STANDARD : OF_ENTERPRISE);
    rules.removeIf(rule -> rule == ServiceRule.OPTIMISTIC && !info.optimistic());
    return new ServiceModel(Set.copyOf(rules), admin, Capacity.SERVICE);
  }

  /** Those that decide what becomes of a document. The database beneath a plan applies the rest. */
  public static ServiceModel forPlan(DatabaseAdmin admin) {
    return new ServiceModel(
        Set.copyOf(Sets.intersection(of(admin).rules, PREDICTED)), admin, Capacity.SERVICE);
  }

  public ServiceModel with(Capacity another) {
    return new ServiceModel(rules, admin, another);
  }

  public boolean has(ServiceRule rule) {
    return rules.contains(rule);
  }

  public NameOrder nameOrder() {
    return has(ServiceRule.TEXT_ORDER) ? NameOrder.ENTERPRISE : NameOrder.STANDARD;
  }

  /** Whether this query reads its whole collection, however little it asks for. */
  public boolean scans(StructuredQuery query) {
    return has(ServiceRule.FULL_SCANS) && !admin.knownIndexes().orders(query);
  }

  /** {@code summed} are the fields of an aggregation. */
  public void checkQuery(StructuredQuery query, List<FieldName> summed) {
    if (has(ServiceRule.REQUIRED_INDEXES)) {
      QueryNeeds.check(admin.knownIndexes(), query, summed);
    }
  }

  public void checkCounted(long documents) {
    if (has(ServiceRule.COUNT_DEADLINE) && documents > capacity.countable()) {
      throw Status.DEADLINE_EXCEEDED
          .withDescription("A deadline was exceeded on the server.")
          .asRuntimeException();
    }
  }

  public void checkName(String name) {
    if (has(ServiceRule.NAME_LENGTH)) {
      Limits.checkPath(Names.relative(name));
    }
  }
}
