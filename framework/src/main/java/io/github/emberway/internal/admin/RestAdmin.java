package io.github.emberway.internal.admin;

import com.google.common.base.Splitter;
import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import com.google.gson.JsonObject;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Asks the Admin API each question once, when the answer is first needed. */
public final class RestAdmin implements DatabaseAdmin {
  private final AdminHttp http;
  private final Supplier<Optional<DatabaseInfo>> info = Suppliers.memoize(this::askInfo);
  private final Map<String, List<Index>> indexes = new ConcurrentHashMap<>();
  private final Map<String, Predicate<FieldName>> exemptions = new ConcurrentHashMap<>();
  private volatile String whyUnknown = "the Admin API named no database";

  public RestAdmin(AdminHttp http) {
    this.http = http;
  }

  @Override
  public Optional<DatabaseInfo> info() {
    return info.get();
  }

  @Override
  public String whyUnknown() {
    return whyUnknown;
  }

  @Override
  public List<Index> indexes(String collectionId) {
    return indexes.computeIfAbsent(
        collectionId,
        id ->
            listed(id, "/indexes?", "indexes").stream()
                .filter(index -> AdminHttp.text(index, "state").equals("READY"))
                .map(index -> index(id, index))
                .toList());
  }

  @Override
  public Predicate<FieldName> exemptions(String collectionId) {
    return exemptions.computeIfAbsent(collectionId, this::askExemptions);
  }

  private Optional<DatabaseInfo> askInfo() {
    try {
      JsonObject database = http.get("");
      return Optional.of(
              new DatabaseInfo(
                  AdminHttp.text(database, "databaseEdition").equals("ENTERPRISE"),
                  AdminHttp.text(database, "concurrencyMode").startsWith("OPTIMISTIC"),
                  AdminHttp.text(database, "type").equals("DATASTORE_MODE")))
          .filter(found -> Stream.of("type", "databaseEdition").anyMatch(database::has));
    } catch (AdminHttp.Refused e) {
      whyUnknown = "the Admin API answered " + e.getMessage();
    } catch (IOException e) {
      // Only the class, since what a token's server says may quote credentials.
      whyUnknown =
          "the Admin API did not answer ("
              + Throwables.getRootCause(e).getClass().getSimpleName()
              + ")";
    }
    return Optional.empty();
  }

  /** A field takes the setting of the nearest map around it that has one, and else that of `*`. */
  private Predicate<FieldName> askExemptions(String collectionId) {
    Map<String, Boolean> exempt = new HashMap<>();
    String filter = AdminHttp.encode("indexConfig.usesAncestorConfig=false");
    for (JsonObject field : listed(collectionId, "/fields?filter=" + filter + "&", "fields")) {
      List<String> name = Splitter.on('/').limit(8).splitToList(AdminHttp.text(field, "name"));
      exempt.put(
          Iterables.getLast(name),
          !(field.get("indexConfig") instanceof JsonObject config)
              || AdminHttp.objects(config, "indexes").isEmpty());
    }
    return field -> {
      for (int parts = field.segments().size(); parts > 0 && !exempt.isEmpty(); parts--) {
        Boolean own = exempt.get(field.prefix(parts).toString());
        if (own != null) {
          return own;
        }
      }
      return exempt.getOrDefault("*", false);
    };
  }

  /** The service may list the entries of all collections, whichever is asked for. */
  private List<JsonObject> listed(String collectionId, String what, String key) {
    String group = "/collectionGroups/";
    try {
      return info().isEmpty()
          ? List.of()
          : http.list(group + AdminHttp.encode(collectionId) + what, key).stream()
              .filter(entry -> AdminHttp.text(entry, "name").contains(group + collectionId + "/"))
              .toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  private static Index index(String collectionId, JsonObject index) {
    return new Index(
        collectionId,
        AdminHttp.text(index, "queryScope").equals("COLLECTION_GROUP"),
        AdminHttp.objects(index, "fields").stream()
            .map(field -> field(AdminHttp.text(field, "fieldPath")))
            .toList());
  }

  private static FieldName field(String path) {
    try {
      return FieldName.parse(path);
    } catch (InvalidDataException e) {
      return FieldName.of(path);
    }
  }
}
