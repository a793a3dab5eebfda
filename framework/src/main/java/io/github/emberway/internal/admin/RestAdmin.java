package io.github.emberway.internal.admin;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Longs;
import com.google.gson.JsonObject;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexJson;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.index.JsonTree;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Admin API of the service. What is only looked up is asked for once, when it is first needed.
 */
public final class RestAdmin implements DatabaseAdmin, IndexAdmin {
  private static final String ALL = "/collectionGroups/-";

  private final AdminHttp http;
  private final boolean isRealService;
  private final Supplier<Optional<DatabaseInfo>> info = Suppliers.memoize(this::askInfo);
  private volatile @Nullable AdminException refusal;
  private volatile @Nullable IndexState known;

  public RestAdmin(AdminHttp http, boolean isRealService) {
    this.http = http;
    this.isRealService = isRealService;
  }

  @Override
  public Optional<DatabaseInfo> info() {
    return info.get();
  }

  @Override
  public String whyUnknown() {
    AdminException why = refusal;
    return why == null
        ? "the Admin API named no database"
        : "the Admin API gave " + why.getMessage();
  }

  @Override
  public IndexState knownIndexes() {
    IndexState state = known;
    if (state == null) {
      try {
        state = info().isPresent() ? list() : IndexState.EMPTY;
      } catch (AdminException e) {
        state = IndexState.empty(isEnterprise());
      }
      known = state;
    }
    return state;
  }

  /** Only a server on which the API is plainly absent counts as having none. */
  @Override
  public Optional<IndexAdmin> indexAdmin() {
    boolean answers = isRealService || info().isPresent();
    AdminException why = refusal;
    return answers || (why != null && (why.isDenied() || why.isBusy()))
        ? Optional.of(this)
        : Optional.empty();
  }

  @Override
  public IndexState list() {
    boolean enterprise = info().orElseGet(() -> infoIn(http.get(""))).enterprise();
    List<JsonObject> indexes = http.list(ALL + "/indexes?", "indexes");
    List<JsonObject> fields =
        http.list(
            ALL
                + "/fields?filter="
                + AdminHttp.encode("indexConfig.usesAncestorConfig=false OR ttlConfig:*")
                + "&",
            "fields");
    try {
      IndexState state = IndexJson.state(enterprise, indexes, fields);
      known = state;
      return state;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new AdminException(200, "with a list that cannot be read");
    }
  }

  @Override
  public String start(IndexChange change, IndexState state) {
    known = null;
    if (change instanceof IndexChange.Drop drop) {
      delete(change, requireNonNull(state.indexes().get(drop.index())).id());
      return "";
    }
    JsonObject operation =
        change instanceof IndexChange.SetField set
            ? http.call(
                "PATCH",
                group(change)
                    + "/fields/"
                    + AdminHttp.encode(set.setting().path())
                    + "?updateMask="
                    + IndexJson.updateMask(set),
                IndexJson.of(set.setting()))
            : http.call(
                "POST",
                group(change) + "/indexes",
                IndexJson.of(((IndexChange.Create) change).index()));
    return Names.id(JsonTree.text(operation, "name"));
  }

  @Override
  public Optional<Operation> operation(String id) {
    try {
      JsonObject json = http.get("/operations/" + AdminHttp.encode(id));
      JsonObject progress = JsonTree.child(JsonTree.child(json, "metadata"), "progressDocuments");
      return Optional.of(
          new Operation(
              JsonTree.text(json, "done").equals("true"),
              json.has("error")
                  ? Text.safe(
                      Objects.requireNonNullElse(
                          Strings.emptyToNull(
                              JsonTree.text(JsonTree.child(json, "error"), "message")),
                          "It gave no reason."))
                  : "",
              number(progress, "completedWork"),
              number(progress, "estimatedWork")));
    } catch (AdminException e) {
      return Optional.empty();
    }
  }

  /**
   * Google's APIs check the caller before the request. So this sends one that cannot succeed: to
   * create an index with no fields, or to delete one that does not exist.
   */
  @Override
  public void checkRole(IndexChange change) {
    try {
      if (change instanceof IndexChange.Drop) {
        delete(change, "emberway-role-check");
      } else {
        http.call("POST", group(change) + "/indexes", new JsonObject());
      }
    } catch (AdminException e) {
      if (e.isDenied()) {
        throw e;
      }
    }
  }

  private void delete(IndexChange change, String id) {
    try {
      http.call("DELETE", group(change) + "/indexes/" + AdminHttp.encode(id), null);
    } catch (AdminException e) {
      if (!e.isNotFound()) {
        throw e;
      }
    }
  }

  private Optional<DatabaseInfo> askInfo() {
    try {
      JsonObject database = http.get("");
      return Optional.of(infoIn(database))
          .filter(found -> Stream.of("type", "databaseEdition").anyMatch(database::has));
    } catch (AdminException e) {
      refusal = e;
      return Optional.empty();
    }
  }

  private static DatabaseInfo infoIn(JsonObject database) {
    return new DatabaseInfo(
        JsonTree.text(database, "databaseEdition").equals("ENTERPRISE"),
        JsonTree.text(database, "concurrencyMode").startsWith("OPTIMISTIC"),
        JsonTree.text(database, "type").equals("DATASTORE_MODE"));
  }

  private static String group(IndexChange change) {
    return "/collectionGroups/" + AdminHttp.encode(change.collectionId());
  }

  private static long number(JsonObject json, String key) {
    return Objects.requireNonNullElse(Longs.tryParse(JsonTree.text(json, key)), 0L);
  }
}
