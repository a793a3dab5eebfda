package io.github.emberway.internal.admin;

import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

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

  /** Empty too if they cannot be listed. */
  default List<Index> indexes(String collectionId) {
    return List.of();
  }

  /** Tells the fields that have lost their automatic indexes. None has, unless that is known. */
  default Predicate<FieldName> exemptions(String collectionId) {
    return field -> false;
  }

  default boolean isEnterprise() {
    return info().filter(DatabaseInfo::enterprise).isPresent();
  }

  default NameOrder nameOrder() {
    return isEnterprise() ? NameOrder.ENTERPRISE : NameOrder.STANDARD;
  }
}
