package io.github.emberway.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonObject;
import io.github.emberway.internal.index.JsonTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Calls the Admin API over REST, since the SDK's own admin client is an artifact of its own, which
 * applications do not have. A call that fails throws {@link AdminException}.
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

  /** {@code path} follows the database's name, and is encoded already. */
  JsonObject get(String path) {
    for (int tries = 1; ; tries++) {
      try {
        return call("GET", path, null);
      } catch (AdminException e) {
        if (tries == TRIES || !e.isBusy()) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(250L * tries));
      }
    }
  }

  /** The entries under {@code key}, from all pages. {@code path} ends in "?" or "&amp;". */
  List<JsonObject> list(String path, String key) {
    List<JsonObject> entries = new ArrayList<>();
    String token = "";
    do {
      JsonObject page = get(path + "pageToken=" + encode(token));
      entries.addAll(JsonTree.objects(page, key));
      token = JsonTree.text(page, "nextPageToken");
    } while (!token.isEmpty());
    return entries;
  }

  /** One try. */
  JsonObject call(String method, String path, @Nullable JsonObject body) {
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
        send(connection, method, body);
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
          throw new AdminException(status, reason(read(connection.getErrorStream())));
        }
        return JsonTree.parse(read(connection.getInputStream()));
      } finally {
        connection.disconnect();
      }
    } catch (IOException | IllegalArgumentException | IllegalStateException e) {
      throw new AdminException(e);
    }
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /**
   * This class of the JDK has no PATCH, so that goes in a header, as Google's own Java clients send
   * it.
   */
  private static void send(HttpURLConnection connection, String method, @Nullable JsonObject body)
      throws IOException {
    connection.setRequestMethod(body == null ? method : "POST");
    if (method.equals("PATCH")) {
      connection.setRequestProperty("X-HTTP-Method-Override", method);
    }
    if (body != null) {
      connection.setRequestProperty("Content-Type", "application/json; charset=utf-8");
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.toString().getBytes(UTF_8));
      }
    }
  }

  private static String read(@Nullable InputStream stream) throws IOException {
    try (InputStream in = stream) {
      return in == null ? "" : new String(in.readNBytes(MOST_BYTES), UTF_8);
    }
  }

  private static String reason(String answer) {
    try {
      return JsonTree.text(JsonTree.child(JsonTree.parse(answer), "error"), "message");
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
