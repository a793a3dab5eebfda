package io.github.emberway.internal.indexfile;

import com.google.common.collect.Maps;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.emberway.internal.index.FieldSetting;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexField;
import io.github.emberway.internal.index.JsonTree;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the entries of firestore.indexes.json, wherever they stand. */
final class IndexEntryReader {
  static final List<String> INDEX_KEYS =
      keys("collectionGroup", "collectionId", "queryScope", "fields");
  static final List<String> OVERRIDE_KEYS =
      List.of("collectionGroup", "fieldPath", "indexes", "ttl");
  private static final List<String> KINDS =
      List.of("order", "arrayConfig", "vectorConfig", "searchConfig", "mode");
  private static final List<String> FIELD_KEYS =
      Stream.concat(Stream.of("fieldPath"), KINDS.stream()).toList();
  private static final List<String> SINGLE_KEYS = keys("order", "arrayConfig", "queryScope");
  private static final String FIELD = "{fieldPath: status, order: ASCENDING}";
  private static final int MOST_FIELDS = 100;

  private final Problems problems;
  private final boolean allowsOtherKeys;

  /**
   * The Firebase CLI passes over keys that it does not know, so its files have comments in them.
   */
  IndexEntryReader(Problems problems, boolean allowsOtherKeys) {
    this.problems = problems;
    this.allowsOtherKeys = allowsOtherKeys;
  }

  Index index(YamlNode node) {
    YamlNode.Mapping entry =
        entry(node, "an index", "{collectionGroup: orders, fields: [" + FIELD + "]}", INDEX_KEYS);
    String id =
        collectionId(
            need(
                entry,
                entry.get("collectionGroup") == null && entry.get("collectionId") != null
                    ? "collectionId"
                    : "collectionGroup"));
    List<IndexField> fields = new ArrayList<>();
    for (YamlNode item :
        NodeReader.items(need(entry, "fields"), "`fields`", "fields: [" + FIELD + "]")) {
      YamlNode.Mapping one = entry(item, "a field of an index", FIELD, FIELD_KEYS);
      IndexField field = field(one, path(need(one, "fieldPath"), false));
      if (fields.contains(field) || fields.size() == MOST_FIELDS) {
        throw new SpecException(item, "an index takes each field once, and at most 100 fields.");
      }
      fields.add(field);
    }
    return index(entry, id, fields);
  }

  IndexChange.SetField override(YamlNode node) {
    YamlNode.Mapping entry =
        entry(
            node,
            "a field override",
            "{collectionGroup: sessions, fieldPath: expires, ttl: true}",
            OVERRIDE_KEYS);
    String id = collectionId(need(entry, "collectionGroup"));
    String path = path(need(entry, "fieldPath"), true);
    YamlNode ttl = entry.get("ttl");
    YamlNode list = entry.get("indexes");
    if (ttl == null && list == null) {
      throw new SpecException(entry, "this override needs `indexes`, `ttl`, or both.");
    }
    boolean expires = ttl != null && NodeReader.flag(ttl, "`ttl`");
    if (expires && (path.equals(IndexField.EVERY) || path.equals(IndexField.NAME))) {
      throw new SpecException(entry, "a TTL policy needs one field that holds a timestamp.");
    }
    Set<Index> indexes = new HashSet<>();
    for (YamlNode item : list(list, "indexes")) {
      YamlNode.Mapping one =
          entry(
              item,
              "an index of a field",
              "{order: ASCENDING, queryScope: COLLECTION}",
              SINGLE_KEYS);
      indexes.add(index(one, id, List.of(field(one, path))));
    }
    return new IndexChange.SetField(
        new FieldSetting(id, path, indexes, expires ? FieldSetting.PLAIN_TTL : null),
        list != null,
        ttl != null);
  }

  /** The list may be absent, or {@code []}. */
  static List<YamlNode> list(@Nullable YamlNode node, String key) {
    if (node != null && !(node instanceof YamlNode.Sequence && node.tag() == null)) {
      throw new SpecException(node, "`" + key + "` must be a list. Write [] for an empty one.");
    }
    return node instanceof YamlNode.Sequence list ? list.items() : List.of();
  }

  /** A key that is close to a known one is refused even where others are let through. */
  YamlNode.Mapping entry(YamlNode node, String subject, String example, List<String> keys) {
    YamlNode.Mapping entry = NodeReader.mapping(node, subject, example);
    NodeReader.checkKeys(
        new YamlNode.Mapping(
            entry.where(),
            null,
            Maps.filterKeys(
                entry.entries(),
                key ->
                    !allowsOtherKeys
                        || Spelling.nearest(key, keys)
                            .filter(meant -> entry.get(meant) == null)
                            .isPresent()),
            entry.flow()),
        keys,
        problems);
    return entry;
  }

  private static Index index(YamlNode.Mapping entry, String id, List<IndexField> fields) {
    Map<String, String> options = new HashMap<>();
    for (String key : Index.OPTIONS) {
      YamlNode value = entry.get(key);
      if (value != null) {
        options.put(
            key,
            switch (key) {
              case "apiScope" ->
                  choice(value, key, "ANY_API", "DATASTORE_MODE_API", "MONGODB_COMPATIBLE_API");
              case "density" ->
                  choice(value, key, "DENSITY_UNSPECIFIED", "SPARSE_ALL", "SPARSE_ANY", "DENSE");
              default -> String.valueOf(NodeReader.flag(value, "`" + key + "`"));
            });
      }
    }
    YamlNode scope = entry.get("queryScope");
    return new Index(
        id,
        scope != null
            && choice(scope, "queryScope", "COLLECTION", "COLLECTION_GROUP").endsWith("GROUP"),
        fields,
        options);
  }

  private IndexField field(YamlNode.Mapping entry, String path) {
    List<String> kinds = KINDS.stream().filter(key -> entry.get(key) != null).toList();
    // The old key counts only where no new one stands.
    if (kinds.isEmpty() || kinds.stream().filter(key -> !key.equals("mode")).count() > 1) {
      throw new SpecException(
          entry,
          "this needs just one of `order: ASCENDING`, `order: DESCENDING` and `arrayConfig:"
              + " CONTAINS`, or in a composite index a `vectorConfig`.");
    }
    String kind = kinds.get(0);
    YamlNode value = need(entry, kind);
    return switch (kind) {
      case "vectorConfig" -> new IndexField(path, IndexField.Mode.VECTOR, vector(value));
      case "searchConfig" ->
          new IndexField(
              path,
              IndexField.Mode.SEARCH,
              JsonTree.sorted(json(NodeReader.mapping(value, "`searchConfig`", "{textSpec: {}}")))
                  .toString());
      case "order" ->
          new IndexField(
              path, IndexField.Mode.valueOf(choice(value, kind, "ASCENDING", "DESCENDING")));
      case "arrayConfig" ->
          new IndexField(path, IndexField.Mode.valueOf(choice(value, kind, "CONTAINS")));
      default ->
          new IndexField(
              path,
              IndexField.Mode.valueOf(
                  choice(value, kind, "ASCENDING", "DESCENDING", "ARRAY_CONTAINS")
                      .replace("ARRAY_", "")));
    };
  }

  private String vector(YamlNode node) {
    YamlNode.Mapping config =
        entry(node, "`vectorConfig`", "{dimension: 768, flat: {}}", List.of("dimension", "flat"));
    need(config, "flat");
    return "{\"dimension\":"
        + NodeReader.number(need(config, "dimension"), "`dimension`", 1, 2048)
        + ",\"flat\":{}}";
  }

  private static JsonElement json(YamlNode node) {
    if (node instanceof YamlNode.Mapping mapping) {
      JsonObject object = new JsonObject();
      mapping.entries().forEach((key, entry) -> object.add(key, json(entry.value())));
      return object;
    }
    if (node instanceof YamlNode.Sequence list) {
      return JsonTree.array(list.items(), IndexEntryReader::json);
    }
    YamlNode.Scalar scalar = (YamlNode.Scalar) node;
    return scalar.plain() && scalar.text().matches("true|false|-?[0-9]+")
        ? JsonParser.parseString(scalar.text())
        : new JsonPrimitive(scalar.text());
  }

  private static String collectionId(YamlNode node) {
    String id = NodeReader.text(node, "`collectionGroup`");
    if (id.contains("/") || id.contains("*") || id.contains("${") || id.equals("-")) {
      throw new SpecException(
          node,
          "`collectionGroup` takes one id, with no path, `*` or param, and not "
              + Text.quote(id)
              + ". An index covers every collection with that id.");
    }
    return SpecException.check(
        node.where(), "the id " + Text.quote(id), () -> Names.collection(id));
  }

  private static String path(YamlNode node, boolean mayBeEvery) {
    String path = NodeReader.text(node, "`fieldPath`");
    if (!path.contains("`")
        && (path.contains("${")
            || (path.contains("*") && !(mayBeEvery && path.equals(IndexField.EVERY))))) {
      throw new SpecException(
          node,
          "`fieldPath` takes no param, and `*` only alone and in an override. If the name is meant,"
              + " put it in backticks.");
    }
    return SpecException.check(
        node.where(), "the field path " + Text.quote(path), () -> IndexField.canonical(path));
  }

  private static YamlNode need(YamlNode.Mapping entry, String key) {
    YamlNode value = entry.get(key);
    if (value == null) {
      throw new SpecException(entry, "this entry needs `" + key + "`.");
    }
    return value;
  }

  private static String choice(YamlNode node, String key, String... choices) {
    return NodeReader.choice(node, "`" + key + "`", List.of(choices));
  }

  private static List<String> keys(String... own) {
    return Stream.concat(Stream.of(own), Index.OPTIONS.stream()).toList();
  }
}
