package io.github.emberway.testing;

import static io.github.emberway.testing.AdminAnswers.found;
import static io.github.emberway.testing.AdminAnswers.named;
import static io.github.emberway.testing.AdminAnswers.page;
import static io.github.emberway.testing.AdminAnswers.require;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Streams;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.AdminServer.Call;
import io.github.emberway.testing.AdminServer.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The indexes behind an {@link AdminServer}, kept by Google's documented rules and with none of the
 * product's code. A build ends at the second listing after its start, unless a test holds it.
 */
public final class AdminDatabase {
  private static final String AUTOMATIC =
      "[{queryScope: COLLECTION, state: READY, fields: [{fieldPath: '*', order: ASCENDING}]},"
          + " {queryScope: COLLECTION, state: READY, fields: [{fieldPath: '*', order:"
          + " DESCENDING}]}, {queryScope: COLLECTION, state: READY, fields: [{fieldPath: '*',"
          + " arrayConfig: CONTAINS}]}]";

  private final DatabaseInfo info;
  private final Map<String, JsonObject> indexes = new LinkedHashMap<>();
  private final Map<String, JsonObject> fields = new LinkedHashMap<>();
  private final Map<String, JsonObject> operations = new HashMap<>();
  private final Map<JsonObject, Consumer<String>> building = new IdentityHashMap<>();
  private final Set<String> justDeleted = new HashSet<>();
  private int ids;
  private int listingsSinceChange;
  private boolean held;
  private boolean justCreated;

  AdminDatabase(DatabaseInfo info) {
    this.info = info;
  }

  public synchronized void holdBuilds() {
    held = true;
  }

  /** {@code reason} is null for success. */
  public synchronized void endBuilds(String reason) {
    building.forEach(
        (operation, end) -> {
          end.accept(reason == null ? "READY" : "NEEDS_REPAIR");
          operation.addProperty("done", true);
          operation.add(
              reason == null ? "response" : "error",
              reason == null
                  ? json(
                      operation
                          .getAsJsonObject("metadata")
                          .get("@type")
                          .toString()
                          .replace("OperationMetadata", "")
                          .transform("{'@type': %s}"::formatted))
                  : json("{code: 3, message: '" + reason + "'}"));
        });
    building.clear();
    held = false;
  }

  /** As someone would in the console. It is ready at once. */
  public synchronized void byHand(String method, String path, String mask, String body) {
    justCreated = false;
    justDeleted.clear();
    answer(
        new Call(
            method,
            "",
            "collectionGroups/" + path,
            mask == null ? Map.of() : Map.of("updateMask", mask),
            json(body),
            ""));
    endBuilds(null);
    justCreated = false;
  }

  public synchronized List<JsonObject> indexes() {
    return indexes.values().stream().map(JsonObject::deepCopy).toList();
  }

  public synchronized List<JsonObject> fields() {
    return fields.values().stream().map(JsonObject::deepCopy).toList();
  }

  /** One short line for each index, override and policy, in order. */
  public synchronized List<String> summary() {
    List<String> lines = new ArrayList<>();
    indexes.forEach((name, index) -> lines.add(name.split("/")[1] + ": " + describe(index, true)));
    fields.forEach(
        (name, field) -> {
          String label = name.split("/")[1] + "." + name.split("/", 4)[3];
          JsonObject config = field.getAsJsonObject("indexConfig");
          if (!config.has("usesAncestorConfig")) {
            lines.add(
                label
                    + ": "
                    + objects(config, "indexes").stream()
                        .map(index -> describe(index, false))
                        .sorted()
                        .toList());
          }
          if (field.has("ttlConfig")) {
            lines.add(
                label + ": TTL " + field.getAsJsonObject("ttlConfig").get("state").getAsString());
          }
        });
    return lines.stream().sorted().toList();
  }

  synchronized JsonObject answer(Call call) {
    String[] path = call.path().split("/", 4);
    if (call.path().isEmpty()) {
      return json(
          "{name: '%s', type: %s, databaseEdition: %s, concurrencyMode: %s}"
              .formatted(
                  call.database(),
                  info.datastoreMode() ? "DATASTORE_MODE" : "FIRESTORE_NATIVE",
                  info.enterprise() ? "ENTERPRISE" : "STANDARD",
                  info.optimistic() ? "OPTIMISTIC" : "PESSIMISTIC"));
    }
    if (path[0].equals("operations")) {
      return named(call, found(operations.get(call.path())));
    }
    return switch (call.method() + " " + path[2]) {
      case "GET indexes" -> listIndexes(call);
      case "GET fields" -> listFields(call);
      case "POST indexes" -> named(call, create(call.path(), call.body().deepCopy()));
      case "PATCH fields" ->
          named(
              call,
              patch(
                  call.path(),
                  call.query().getOrDefault("updateMask", "indexConfig,ttlConfig"),
                  call.body().deepCopy()));
      case "DELETE indexes" -> {
        justDeleted.add(definition(call.path(), found(indexes.remove(call.path()))));
        yield new JsonObject();
      }
      default -> found(null);
    };
  }

  private JsonObject listIndexes(Call call) {
    justCreated = false;
    if (call.query().getOrDefault("pageToken", "").isEmpty()
        && ++listingsSinceChange >= 2
        && !held) {
      endBuilds(null);
    }
    return page(call, "indexes", indexes());
  }

  private JsonObject listFields(Call call) {
    String filter = call.query().getOrDefault("filter", "");
    require(filter.contains("indexConfig.usesAncestorConfig"), "The filter is not supported.");
    return page(
        call,
        "fields",
        Stream.concat(
                Stream.of(
                    json(
                        "{name: 'collectionGroups/__default__/fields/*', indexConfig: {indexes: "
                            + AUTOMATIC
                            + "}}")),
                fields().stream()
                    .filter(
                        field ->
                            filter.contains("ttlConfig:*")
                                || !field.getAsJsonObject("indexConfig").has("usesAncestorConfig")))
            .toList());
  }

  private JsonObject create(String path, JsonObject index) {
    List<JsonObject> all = new ArrayList<>(objects(index, "fields"));
    require(!all.isEmpty() && index.has("queryScope"), "An index needs a scope and fields.");
    if (!info.enterprise()) {
      JsonObject last = all.get(all.size() - 1);
      if (!all.toString().contains("__name__")) {
        all.add(
            all.size() - (last.has("vectorConfig") ? 1 : 0),
            json(
                "{fieldPath: __name__, order: "
                    + (last.has("order") ? last.get("order") : "ASCENDING")
                    + "}"));
      }
      require(
          all.size() != 2
              || last.has("vectorConfig")
              || all.get(0).toString().contains("DESC") != all.get(1).toString().contains("DESC"),
          "this index is not necessary, configure using single field index controls");
      index.add("fields", new Gson().toJsonTree(all));
    }
    if (!index.has("density")) {
      index.addProperty("density", info.enterprise() ? "DENSE" : "SPARSE_ALL");
    }
    String definition = definition(path, index);
    if (justDeleted.remove(definition)
        || indexes.entrySet().stream()
            .anyMatch(other -> definition(other.getKey(), other.getValue()).equals(definition))) {
      throw new Refusal(409, "ALREADY_EXISTS", "index already exists");
    }
    if (justCreated) {
      throw new Refusal(409, "ABORTED", "Aborted due to cross-transaction contention.");
    }
    justCreated = true;
    index.addProperty("name", path + "/id" + ++ids);
    index.addProperty("state", "CREATING");
    indexes.put(path + "/id" + ids, index);
    return start("Index", state -> index.addProperty("state", state));
  }

  private JsonObject patch(String name, String mask, JsonObject change) {
    JsonObject inherited =
        json("{usesAncestorConfig: true, indexes: " + (info.enterprise() ? "[]" : AUTOMATIC) + "}");
    JsonObject field =
        fields.containsKey(name) ? fields.get(name) : json("{indexConfig: " + inherited + "}");
    boolean ofIndexes = mask.matches(".*index(C|_c)onfig.*");
    boolean ofTtl = mask.matches(".*ttl(C|_c)onfig.*");
    require(ofIndexes || ofTtl, "The mask is not valid.");
    require(
        !info.enterprise() || !ofIndexes,
        "Single field indexes are not supported in this edition.");
    require(
        !ofTtl
            || !change.has("ttlConfig")
            || fields.entrySet().stream()
                .noneMatch(
                    other ->
                        !other.getKey().equals(name)
                            && other.getKey().split("/")[1].equals(name.split("/")[1])
                            && other.getValue().has("ttlConfig")),
        "A collection group has one TTL field.");
    List<JsonObject> built = new ArrayList<>();
    if (ofIndexes) {
      field.add("indexConfig", change.has("indexConfig") ? change.get("indexConfig") : inherited);
      built.addAll(
          change.has("indexConfig")
              ? objects(change.getAsJsonObject("indexConfig"), "indexes")
              : List.of());
    }
    if (ofTtl && change.has("ttlConfig")) {
      field.add("ttlConfig", change.get("ttlConfig"));
      built.add(change.getAsJsonObject("ttlConfig"));
    }
    built.forEach(part -> part.addProperty("state", "CREATING"));
    field.addProperty("name", name);
    fields.put(name, field);
    return start(
        "Field",
        state -> {
          built.forEach(
              part ->
                  part.addProperty(
                      "state", part.has("fields") || !state.equals("READY") ? state : "ACTIVE"));
          if (ofTtl && !change.has("ttlConfig")) {
            field.remove("ttlConfig");
          }
          fields
              .values()
              .removeIf(
                  one ->
                      !one.has("ttlConfig")
                          && one.getAsJsonObject("indexConfig").has("usesAncestorConfig"));
        });
  }

  private JsonObject start(String kind, Consumer<String> end) {
    JsonObject operation =
        json(
            "{name: 'operations/op%d', metadata: {'@type': 'type.googleapis.com/google.firestore.admin.v1.%sOperationMetadata', progressDocuments: {completedWork: '1200', estimatedWork: '5000'}}}"
                .formatted(++ids, kind));
    operations.put("operations/op" + ids, operation);
    building.put(operation, end);
    listingsSinceChange = 0;
    return operation;
  }

  private static String definition(String path, JsonObject index) {
    return path.split("/")[1]
        + describe(index, true).replaceAll(" (CREATING|NEEDS_REPAIR)", "")
        + index.get("density");
  }

  private static String describe(JsonObject index, boolean withPaths) {
    String state = index.has("state") ? index.get("state").getAsString() : "READY";
    return objects(index, "fields").stream()
            .map(
                field ->
                    (withPaths ? field.get("fieldPath").getAsString() + " " : "")
                        + (field.has("order")
                            ? field.get("order").getAsString().replace("ENDING", "")
                            : field.has("arrayConfig") ? "CONTAINS" : "VECTOR"))
            .collect(joining(", "))
        + (index.get("queryScope").getAsString().endsWith("GROUP") ? " group" : "")
        + (state.equals("READY") ? "" : " " + state);
  }

  private static List<JsonObject> objects(JsonObject holder, String key) {
    return holder.has(key)
        ? Streams.stream(holder.getAsJsonArray(key)).map(JsonElement::getAsJsonObject).toList()
        : List.of();
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }
}
