package io.github.emberway.internal.session;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.text.Text;
import java.util.Optional;

/**
 * Notices a first run on a database that keeps the same migrations in another history collection.
 */
final class OtherHistory {
  private static final int MOST_PROBED = 5;

  private OtherHistory() {}

  /** For the first migration of an empty history. It costs a few reads. */
  static Optional<String> warningFor(MigrationEntry first, Session session) {
    RpcClient rpc = session.runner().probe(session).stored();
    try {
      return rpc.collectionIds(rpc.root()).stream()
          .filter(
              id ->
                  id.matches("(?is)_.*|.*(migrat|histor|emberway|version|schema|change).*")
                      && !id.equals(session.settings().history()))
          .limit(MOST_PROBED)
          .filter(id -> hasRun(first, new History(rpc, rpc.name(id)), session))
          .findFirst()
          .map(
              id ->
                  Text.safe(
                      first.identity().label()
                          + " has already run according to the history in "
                          + id
                          + ", and runs again because the history in "
                          + session.settings().history()
                          + " is empty. Is historyCollection right?"));
    } catch (RpcException e) {
      return Optional.empty();
    }
  }

  /** With other params, it is another tenant's run. */
  private static boolean hasRun(MigrationEntry entry, History history, Session session) {
    try {
      return history
          .find(entry.id())
          .filter(
              record ->
                  !entry.identity().differsFrom(record.identity())
                      && (record.params() == null
                          || record.params().areSameAs(session.settings().params())))
          .isPresent();
    } catch (EmberwayException notAHistory) {
      return false;
    }
  }
}
