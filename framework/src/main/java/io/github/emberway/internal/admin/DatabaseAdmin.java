package io.github.emberway.internal.admin;

import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.value.NameOrder;
import java.util.Optional;

/**
 * Answers questions about one database. An emulator has no answers and an account may lack the
 * permission, so no guarantee may rest on them. Thread-safe.
 */
public interface DatabaseAdmin {
  DatabaseAdmin NONE = new DatabaseAdmin() {};

  default Optional<DatabaseInfo> info() {
    return Optional.empty();
  }

  /** Why {@link #info} is empty, as a clause. */
  default String whyUnknown() {
    return "this database has no Admin API";
  }

  /** As last seen, which may be some time ago. Empty too if they cannot be listed. */
  default IndexState knownIndexes() {
    return IndexState.EMPTY;
  }

  /** Empty if the database has no such API. */
  default Optional<IndexAdmin> indexAdmin() {
    return Optional.empty();
  }

  /** Whether a query fails if no index serves it. */
  default boolean requiresIndexes() {
    return info().isPresent() && !isEnterprise();
  }

  default boolean isEnterprise() {
    return info().filter(DatabaseInfo::enterprise).isPresent();
  }

  default NameOrder nameOrder() {
    return isEnterprise() ? NameOrder.ENTERPRISE : NameOrder.STANDARD;
  }
}
