package io.github.emberway.testing;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import io.github.emberway.testing.AdminServer.Call;
import io.github.emberway.testing.AdminServer.Refusal;
import java.util.List;

/** The forms that every answer of the Admin API takes: pages, full names and errors. */
final class AdminAnswers {
  private static final int PAGE = 2;

  private AdminAnswers() {}

  static JsonObject page(Call call, String key, List<JsonObject> all) {
    String token = call.query().getOrDefault("pageToken", "");
    int from = token.isEmpty() ? 0 : Integer.parseInt(token.substring("a+b/".length()));
    JsonObject page = new JsonObject();
    if (from < all.size()) {
      page.add(
          key,
          new Gson()
              .toJsonTree(
                  all.stream().skip(from).limit(PAGE).map(one -> named(call, one)).toList()));
    }
    if (from + PAGE < all.size()) {
      page.addProperty("nextPageToken", "a+b/" + (from + PAGE));
    }
    return page;
  }

  static JsonObject named(Call call, JsonObject resource) {
    JsonObject copy = resource.deepCopy();
    copy.addProperty("name", call.database() + "/" + resource.get("name").getAsString());
    return copy;
  }

  static JsonObject found(JsonObject resource) {
    if (resource == null) {
      throw new Refusal(404, "NOT_FOUND", "Requested entity was not found.");
    }
    return resource;
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new Refusal(400, "INVALID_ARGUMENT", otherwise);
    }
  }
}
