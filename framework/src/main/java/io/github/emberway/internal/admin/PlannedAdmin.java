package io.github.emberway.internal.admin;

import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.index.QueryNeeds;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A real database as a plan sees it: with the indexes that the steps so far would leave.
 * Thread-safe.
 */
public final class PlannedAdmin implements DatabaseAdmin {
  private final DatabaseAdmin real;
  private volatile @Nullable IndexState planned;

  public PlannedAdmin(DatabaseAdmin real) {
    this.real = real;
  }

  @Override
  public Optional<DatabaseInfo> info() {
    return real.info();
  }

  @Override
  public IndexState knownIndexes() {
    return planned().orElseGet(real::knownIndexes);
  }

  @Override
  public boolean requiresIndexes() {
    return real.requiresIndexes();
  }

  /** Empty until a step has been about indexes. */
  public Optional<IndexState> planned() {
    return Optional.ofNullable(planned);
  }

  public void plan(IndexState state) {
    planned = state;
  }

  /**
   * Whether the real database would refuse this query now, and answer it after the steps so far.
   * Throws as the database would if it is the other way round.
   */
  public boolean servesOnlyLater(StructuredQuery query) {
    IndexState later = planned;
    if (later == null || !requiresIndexes()) {
      return false;
    }
    if (QueryNeeds.missing(real.knownIndexes(), query, List.of()).isPresent()) {
      return QueryNeeds.missing(later, query, List.of()).isEmpty();
    }
    QueryNeeds.check(later, query, List.of());
    return false;
  }
}
