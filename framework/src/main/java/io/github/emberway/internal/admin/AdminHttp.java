package io.github.emberway.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Streams;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Reads from the Admin API over REST, since the SDK's own admin client is an artifact of its own,
 * which applications do not have.
 *
 * @param origin such as "https://host:443"
 * @param database such as "projects/P/databases/D"
 */
public record AdminHttp(String origin, String database, Authorizer authorizer) {
  private static final int TIMEOUT_MILLIS = 15_000;
  private static final int TRIES = 3;
  private static final int MOST_BYTES = 8 << 20;

  /** Gives the headers that say who is calling. */
  public interface Authorizer {
    Map<String, List<String>> headers(URI uri) throws IOException;
  }

  /** The server has answered, but not with what was asked for. */
  static final class Refused extends IOException {
    private static final long serialVersionUID = 1L;
    final int status;

    Refused(int status) {
      super("HTTP " + status);
      this.status = status;
    }
  }

  /** {@code path} follows the database's name, and is encoded already. */
  JsonObject get(String path) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        return getOnce(path);
      } catch (Refused e) {
        if (tries == TRIES || (e.status != 429 && e.status != 500 && e.status != 503)) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(250L * tries));
      }
    }
  }

  /** The entries under {@code key}, from all pages. {@code path} ends in "?" or "&amp;". */
  List<JsonObject> list(String path, String key) throws IOException {
    List<JsonObject> entries = new ArrayList<>();
    String token = "";
    do {
      JsonObject page = get(path + "pageToken=" + encode(token));
      entries.addAll(objects(page, key));
      token = text(page, "nextPageToken");
    } while (!token.isEmpty());
    return entries;
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Empty if it is absent, as JSON leaves out a default. */
  static String text(JsonObject object, String key) {
    JsonElement value = object.get(key);
    return value != null && value.isJsonPrimitive() ? value.getAsString() : "";
  }

  static List<JsonObject> objects(JsonObject object, String key) {
    return object.get(key) instanceof JsonArray array
        ? Streams.stream(array)
            .filter(JsonElement::isJsonObject)
            .map(JsonElement::getAsJsonObject)
            .toList()
        : List.of();
  }

  private JsonObject getOnce(String path) throws IOException {
    try {
      URI uri = URI.create(origin + "/v1/" + database + path);
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
      try {
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        authorizer
            .headers(uri)
            .forEach(
                (name, values) ->
                    values.forEach(value -> connection.addRequestProperty(name, value)));
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
          throw new Refused(status);
        }
        try (InputStream in = connection.getInputStream()) {
          return JsonParser.parseString(new String(in.readNBytes(MOST_BYTES), UTF_8))
              .getAsJsonObject();
        }
      } finally {
        connection.disconnect();
      }
    } catch (RuntimeException e) {
      throw new IOException(e);
    }
  }
}
