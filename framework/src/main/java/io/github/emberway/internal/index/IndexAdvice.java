package io.github.emberway.internal.index;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.common.io.BaseEncoding;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says which entry to paste, into a migration or firestore.indexes.json, for an index that is
 * missing.
 */
public final class IndexAdvice {
  private static final Pattern LINK =
      Pattern.compile("create_(?:composite|exemption)=([\\w+/%-]+)");

  private IndexAdvice() {}

  /**
   * An override replaces a field's list, so its entry restates what the field has in {@code state}.
   */
  public static String toAdd(Index index, IndexState state) {
    JsonObject entry = JsonTree.object("collectionGroup", new JsonPrimitive(index.collectionId()));
    Index single = index.asSingleField().orElse(null);
    if (single == null) {
      IndexJson.of(index).entrySet().forEach(one -> entry.add(one.getKey(), one.getValue()));
      return "Add this under `indexes`: " + oneLine(entry);
    }
    String path = single.fields().get(0).path();
    entry.addProperty("fieldPath", path);
    entry.add(
        "indexes",
        JsonTree.array(
            Sets.union(state.singleFieldIndexes(index.collectionId(), path), Set.of(single)),
            IndexAdvice::singleField));
    return "Add this under `fieldOverrides`, with any other index that the field has there: "
        + oneLine(entry);
  }

  /**
   * The advice for the link in one of Firestore's errors. Its parameter is an {@code Index} message
   * in base64. Google does not document that, so a link that reads otherwise gives nothing.
   */
  public static Optional<String> forLinkIn(String error) {
    Matcher link = LINK.matcher(error);
    try {
      if (!link.find()) {
        return Optional.empty();
      }
      String base64 =
          link.group(1)
              .replace("%2B", "+")
              .replace("%2F", "/")
              .replace("%3D", "")
              .replace('-', '+')
              .replace('_', '/');
      UnknownFieldSet message = UnknownFieldSet.parseFrom(BaseEncoding.base64().decode(base64));
      List<String> name = Names.segments(text(message));
      List<IndexField> fields = new ArrayList<>();
      for (ByteString bytes : message.getField(3).getLengthDelimitedList()) {
        fields.add(field(UnknownFieldSet.parseFrom(bytes)));
      }
      return fields.isEmpty() || name.size() < 6
          ? Optional.empty()
          : Optional.of(toAdd(new Index(name.get(5), is(message, 2, 2), fields), IndexState.EMPTY));
    } catch (IOException | IllegalArgumentException | InvalidDataException e) {
      return Optional.empty();
    }
  }

  private static IndexField field(UnknownFieldSet field) {
    String path = IndexField.canonical(text(field));
    if (is(field, 3, 1)) {
      return new IndexField(path, IndexField.Mode.CONTAINS);
    }
    if (!is(field, 2, 1) && !is(field, 2, 2)) {
      throw new IllegalArgumentException("a field of another kind");
    }
    return new IndexField(
        path, is(field, 2, 2) ? IndexField.Mode.DESCENDING : IndexField.Mode.ASCENDING);
  }

  private static boolean is(UnknownFieldSet message, int number, long value) {
    return message.getField(number).getVarintList().contains(value);
  }

  private static String text(UnknownFieldSet message) {
    return ByteString.copyFrom(message.getField(1).getLengthDelimitedList()).toStringUtf8();
  }

  private static JsonObject singleField(Index index) {
    JsonObject json = IndexJson.of(index.fields().get(0));
    json.remove("fieldPath");
    json.add("queryScope", IndexJson.of(index).get("queryScope"));
    return json;
  }

  /** With the spaces that make it YAML too. */
  private static String oneLine(JsonElement json) {
    if (json instanceof JsonObject object) {
      return object.entrySet().stream()
          .map(one -> new JsonPrimitive(one.getKey()) + ": " + oneLine(one.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return json instanceof JsonArray array
        ? Streams.stream(array).map(IndexAdvice::oneLine).collect(joining(", ", "[", "]"))
        : json.toString();
  }
}
