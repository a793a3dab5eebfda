package io.github.emberway.internal.admin;

import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexState;
import java.util.Optional;

/** Lists and changes one database's indexes. A call that fails throws {@link AdminException}. */
public interface IndexAdmin {
  /**
   * How a build stands.
   *
   * @param error the service's reason if it has failed, and else empty
   * @param total a rough count of its documents, or 0
   */
  record Operation(boolean done, String error, long documents, long total) {}

  /** Asks afresh. */
  IndexState list();

  /**
   * Starts a resolved change to a state that was just listed. Returns its operation's id, or empty
   * for none.
   */
  String start(IndexChange change, IndexState state);

  /** Empty if the service does not say. */
  default Optional<Operation> operation(String id) {
    return Optional.empty();
  }

  /** Throws if the account may not make such a change. Changes nothing. */
  default void checkRole(IndexChange change) {}
}
