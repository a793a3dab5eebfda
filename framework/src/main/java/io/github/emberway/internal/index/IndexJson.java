package io.github.emberway.internal.index;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Maps;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Indexes and fields in the JSON of the Admin API, which is also how Emberway stores them. */
public final class IndexJson {
  private static final Pattern NAME =
      Pattern.compile("collectionGroups/([^/]+)/(?:indexes|fields)/(.*)", Pattern.DOTALL);

  private IndexJson() {}

  /** From the entries of both listings. */
  public static IndexState state(
      boolean enterprise, List<JsonObject> indexes, List<JsonObject> fields) {
    Map<Index, IndexState.Built> composite = new LinkedHashMap<>();
    for (JsonObject json : indexes) {
      composite.merge(
          index(name(json).group(1), json).asListed(enterprise),
          new IndexState.Built(name(json).group(2), status(json)),
          (one, twin) -> one.status().compareTo(twin.status()) <= 0 ? one : twin);
    }
    Map<String, IndexState.Field> single = new LinkedHashMap<>();
    fields.stream()
        .map(IndexJson::field)
        .filter(field -> !field.setting().collectionId().equals("__default__"))
        .forEach(field -> single.put(field.setting().key(), field));
    return new IndexState(enterprise, composite, single);
  }

  /** With no name, as a request to create it has it. */
  public static JsonObject of(Index index) {
    JsonObject json = new JsonObject();
    json.addProperty("queryScope", index.ofGroup() ? "COLLECTION_GROUP" : "COLLECTION");
    json.add("fields", JsonTree.array(index.fields(), IndexJson::of));
    index
        .options()
        .forEach(
            (key, value) ->
                json.add(
                    key,
                    value.equals("true") ? new JsonPrimitive(true) : new JsonPrimitive(value)));
    return json;
  }

  /** With no name, as a request to change it has it. */
  public static JsonObject of(FieldSetting setting) {
    JsonObject json = new JsonObject();
    if (setting.indexes() != null) {
      json.add(
          "indexConfig",
          JsonTree.object("indexes", JsonTree.array(setting.indexes(), IndexJson::of)));
    }
    if (setting.ttl() != null) {
      json.add("ttlConfig", JsonParser.parseString(setting.ttl()));
    }
    return json;
  }

  /** The parts of a field that a change sets. */
  public static String updateMask(IndexChange.SetField set) {
    return set.parts().stream()
        .map(part -> part.ofTtl() ? "ttlConfig" : "indexConfig")
        .collect(joining(","));
  }

  /** Checksums rest on this text, so it must never change. */
  public static String write(IndexChange change) {
    String group = "collectionGroups/" + change.collectionId();
    JsonObject json;
    if (change instanceof IndexChange.SetField set) {
      json = of(set.setting());
      json.addProperty("name", group + "/fields/" + set.setting().path());
      json.addProperty("updateMask", updateMask(set));
    } else {
      json =
          of(
              change instanceof IndexChange.Create create
                  ? create.index()
                  : ((IndexChange.Drop) change).index());
      json.addProperty("name", group + "/indexes/_");
      json.addProperty("drop", change instanceof IndexChange.Drop);
    }
    return json.toString();
  }

  /** Throws {@link IllegalArgumentException} if {@link #write} did not make the text. */
  public static IndexChange read(String text) {
    JsonObject json = JsonTree.parse(text);
    String mask = JsonTree.text(json, "updateMask");
    if (!mask.isEmpty()) {
      return new IndexChange.SetField(
          field(json).setting(), mask.contains("indexConfig"), mask.contains("ttlConfig"));
    }
    Index index = index(name(json).group(1), json);
    return JsonTree.text(json, "drop").equals("true")
        ? new IndexChange.Drop(index)
        : new IndexChange.Create(index);
  }

  static JsonObject of(IndexField field) {
    JsonObject json = JsonTree.object("fieldPath", new JsonPrimitive(field.path()));
    switch (field.mode()) {
      case ASCENDING, DESCENDING -> json.addProperty("order", field.mode().name());
      case CONTAINS -> json.addProperty("arrayConfig", field.mode().name());
      case VECTOR -> json.add("vectorConfig", JsonParser.parseString(field.config()));
      case SEARCH -> json.add("searchConfig", JsonParser.parseString(field.config()));
    }
    return json;
  }

  private static Index index(String collectionId, JsonObject json) {
    return new Index(
        collectionId,
        JsonTree.text(json, "queryScope").equals("COLLECTION_GROUP"),
        JsonTree.objects(json, "fields").stream().map(IndexJson::indexField).toList(),
        Maps.toMap(Index.OPTIONS, key -> JsonTree.text(json, key)));
  }

  private static IndexField indexField(JsonObject json) {
    String path = path(JsonTree.text(json, "fieldPath"));
    if (json.has("vectorConfig")) {
      return new IndexField(
          path, IndexField.Mode.VECTOR, JsonTree.sorted(json.get("vectorConfig")).toString());
    }
    if (json.has("searchConfig")) {
      return new IndexField(
          path, IndexField.Mode.SEARCH, JsonTree.sorted(json.get("searchConfig")).toString());
    }
    return new IndexField(
        path,
        json.has("arrayConfig")
            ? IndexField.Mode.CONTAINS
            : JsonTree.text(json, "order").equals("DESCENDING")
                ? IndexField.Mode.DESCENDING
                : IndexField.Mode.ASCENDING);
  }

  /** A field that has only a TTL policy is listed with the indexes that it inherits. */
  private static IndexState.Field field(JsonObject json) {
    String id = name(json).group(1);
    String path = path(name(json).group(2));
    JsonObject config = JsonTree.child(json, "indexConfig");
    Map<Index, BuildStatus> indexes = new LinkedHashMap<>();
    JsonTree.objects(config, "indexes")
        .forEach(index -> indexes.put(index(id, index).on(path), status(index)));
    boolean inherits =
        !json.has("indexConfig")
            || Stream.of("usesAncestorConfig", "reverting")
                .anyMatch(key -> JsonTree.text(config, key).equals("true"));
    JsonObject ttl = JsonTree.child(json, "ttlConfig").deepCopy();
    BuildStatus ttlStatus = status(ttl);
    ttl.remove("state");
    return new IndexState.Field(
        new FieldSetting(
            id,
            path,
            inherits ? null : indexes.keySet(),
            json.has("ttlConfig") ? ttl.toString() : null),
        Map.copyOf(Maps.filterValues(indexes, status -> status != BuildStatus.READY)),
        ttlStatus);
  }

  private static BuildStatus status(JsonObject json) {
    return switch (JsonTree.text(json, "state")) {
      case "CREATING" -> BuildStatus.BUILDING;
      case "NEEDS_REPAIR" -> BuildStatus.FAILED;
      default -> BuildStatus.READY;
    };
  }

  private static Matcher name(JsonObject json) {
    Matcher name = NAME.matcher(JsonTree.text(json, "name"));
    if (!name.find()) {
      throw new IllegalArgumentException("an entry has no name");
    }
    return name;
  }

  private static String path(String text) {
    try {
      return IndexField.canonical(text);
    } catch (InvalidDataException e) {
      return FieldName.of(text).toString();
    }
  }
}
