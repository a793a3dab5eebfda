package io.github.emberway.internal.index;

import com.google.common.collect.Streams;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;

/** Reads and builds Google's JSON, which leaves out whatever has its default. */
public final class JsonTree {
  private JsonTree() {}

  /** Throws {@link IllegalArgumentException} if the text is no object. */
  public static JsonObject parse(String text) {
    try {
      return JsonParser.parseString(text).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      throw new IllegalArgumentException("not a JSON object", e);
    }
  }

  /** Empty if it is absent. */
  public static String text(JsonObject object, String key) {
    JsonElement value = object.get(key);
    return value != null && value.isJsonPrimitive() ? value.getAsString() : "";
  }

  /** Empty if it is absent. */
  public static JsonObject child(JsonObject object, String key) {
    return object.get(key) instanceof JsonObject child ? child : new JsonObject();
  }

  public static List<JsonObject> objects(JsonObject object, String key) {
    return object.get(key) instanceof JsonArray array
        ? Streams.stream(array)
            .filter(JsonElement::isJsonObject)
            .map(JsonElement::getAsJsonObject)
            .toList()
        : List.of();
  }

  /** With the keys of every object in order, so that equal trees have one text. */
  public static JsonElement sorted(JsonElement json) {
    if (json instanceof JsonObject object) {
      JsonObject copy = new JsonObject();
      new TreeSet<>(object.keySet()).forEach(key -> copy.add(key, sorted(object.get(key))));
      return copy;
    }
    return json instanceof JsonArray items
        ? array(Streams.stream(items).toList(), JsonTree::sorted)
        : json;
  }

  public static <T> JsonArray array(Collection<T> items, Function<T, JsonElement> convert) {
    JsonArray array = new JsonArray();
    items.stream().map(convert).forEach(array::add);
    return array;
  }

  static JsonObject object(String key, JsonElement value) {
    JsonObject object = new JsonObject();
    object.add(key, value);
    return object;
  }
}
