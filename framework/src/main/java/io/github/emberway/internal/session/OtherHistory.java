package io.github.emberway.internal.session;

import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Notices a first run on a database where another history collection has the same migrations. */
final class OtherHistory {
  private static final int MOST_COLLECTIONS = 100;

  private OtherHistory() {}

  /**
   * For the first migration of an empty history. It lists the top-level collections, and costs one
   * read for each.
   *
   * @throws EmberwayException if historyCollection is not set, since it has then most likely been
   *     forgotten
   */
  static Optional<String> warningFor(MigrationEntry first, Session session) {
    Optional<String> fault =
        withTheSameRecord(first, session)
            .map(
                other ->
                    Text.safe(
                        first.identity().label()
                            + " has already run according to the history in "
                            + other));
    String own = Text.safe(session.settings().history());
    if (fault.isPresent() && !session.settings().isSet(Setting.HISTORY_COLLECTION)) {
      throw new EmberwayException(
          ErrorCode.VALIDATION_FAILED,
          fault.orElseThrow()
              + ", and would run again because the history in "
              + own
              + " is empty. Set historyCollection to the first of the two, or to "
              + own
              + " if it is meant to run again.");
    }
    return fault.map(
        one ->
            one
                + ", and runs again because the history in "
                + own
                + " is empty. Is historyCollection right?");
  }

  private static Optional<String> withTheSameRecord(MigrationEntry first, Session session) {
    RpcClient rpc = session.runner().probe(session).stored();
    // A collection that the migration itself names holds the application's documents.
    Spec spec = session.catalog().item(first.id()).spec();
    Set<String> data = spec == null ? Set.of() : spec.collectionIds();
    try {
      List<String> names =
          Stream.concat(Stream.of(Settings.NONE.history()), topLevelIds(rpc).stream().sorted())
              .distinct()
              .filter(id -> !id.equals(session.settings().history()) && !data.contains(id))
              .limit(MOST_COLLECTIONS)
              .map(id -> rpc.name(id + "/" + first.id()))
              .toList();
      return names.isEmpty()
          ? Optional.empty()
          : rpc.get(names, null, ByteString.EMPTY, Long.MAX_VALUE).documents().stream()
              .filter(document -> Writes.exists(document) && isTheSame(document, first, session))
              .map(document -> Names.id(Names.parent(document.getName())))
              .min(Comparator.naturalOrder());
    } catch (RpcException unreadable) {
      return Optional.empty();
    }
  }

  /** None where the account or the edition does not allow a listing. */
  private static List<String> topLevelIds(RpcClient rpc) {
    try {
      return rpc.collectionIds(rpc.root());
    } catch (RpcException refused) {
      return List.of();
    }
  }

  /** With other params, it was another tenant's run. */
  private static boolean isTheSame(Document document, MigrationEntry first, Session session) {
    try {
      HistoryRecord record = HistoryRecord.from(document);
      return !first.identity().differsFrom(record.identity())
          && (record.params() == null || record.params().areSameAs(session.settings().params()));
    } catch (EmberwayException notARecord) {
      return false;
    }
  }
}
