package io.github.emberway.internal.session;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import java.util.Optional;

/**
 * Notices a first run under another history collection, on a database whose default one has the
 * same migrations.
 */
final class OtherHistory {
  private OtherHistory() {}

  /**
   * For the first migration of an empty history. It costs one read, and none under the default
   * collection.
   */
  static Optional<String> warningFor(MigrationEntry first, Session session) {
    String usual = Settings.NONE.history();
    String own = session.settings().history();
    RpcClient rpc = session.runner().probe(session).stored();
    try {
      // With other params, it was another tenant's run.
      return (own.equals(usual)
              ? Optional.<HistoryRecord>empty()
              : new History(rpc, rpc.name(usual)).find(first.id()))
          .filter(
              record ->
                  !first.identity().differsFrom(record.identity())
                      && (record.params() == null
                          || record.params().areSameAs(session.settings().params())))
          .map(
              record ->
                  Text.safe(
                      first.identity().label()
                          + " has already run according to the history in "
                          + usual
                          + ", and runs again because the history in "
                          + own
                          + " is empty. Is historyCollection right?"));
    } catch (RpcException | EmberwayException unreadable) {
      return Optional.empty();
    }
  }
}
