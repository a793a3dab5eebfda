package io.github.emberway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.emberway.internal.admin.DatabaseInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The Admin API over HTTP on a loopback port. It records each call, and lets a test break it. */
public final class AdminServer implements AutoCloseable {
  /** {@code path} follows the database's name. */
  public record Call(
      String method,
      String database,
      String path,
      Map<String, String> query,
      JsonObject body,
      String authorization) {
    public boolean changes() {
      return !method.equals("GET");
    }
  }

  /** Status 0 hangs up with no answer. */
  public static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int status;
    private final String code;

    public Refusal(int status, String code, String message) {
      super(message);
      this.status = status;
      this.code = code;
    }
  }

  private final AdminDatabase database;
  private final HttpServer server;
  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private volatile BiFunction<Call, Supplier<Object>, Object> around =
      (call, forward) -> forward.get();

  public AdminServer(DatabaseInfo info) {
    database = new AdminDatabase(info);
    try {
      server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 50);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/v1/", this::handle);
    server.start();
  }

  public String host() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  public AdminDatabase database() {
    return database;
  }

  /** Runs in place of each call. What it returns is sent as text, and it may throw a refusal. */
  public void onCall(BiFunction<Call, Supplier<Object>, Object> handler) {
    around = handler;
  }

  public List<Call> calls() {
    return List.copyOf(calls);
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Call call = read(exchange);
      calls.add(call);
      int status = 200;
      String answer;
      try {
        answer = around.apply(call, () -> database.answer(call)).toString();
      } catch (Refusal e) {
        status = e.status;
        answer =
            new Gson()
                .toJson(
                    Map.of(
                        "error",
                        Map.of("code", status, "status", e.code, "message", e.getMessage())));
      }
      if (status != 0) {
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.sendResponseHeaders(status, 0);
        exchange.getResponseBody().write(answer.getBytes(UTF_8));
      }
    }
  }

  private static Call read(HttpExchange exchange) throws IOException {
    List<String> path = Splitter.on('/').limit(7).splitToList(exchange.getRequestURI().getPath());
    Map<String, String> query = new HashMap<>();
    for (String pair :
        Splitter.on('&')
            .omitEmptyStrings()
            .split(Objects.toString(exchange.getRequestURI().getRawQuery(), ""))) {
      String[] parts = pair.split("=", 2);
      query.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
    }
    JsonElement body =
        JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    return new Call(
        Objects.requireNonNullElse(
            exchange.getRequestHeaders().getFirst("X-HTTP-Method-Override"),
            exchange.getRequestMethod()),
        String.join("/", path.subList(2, 6)),
        path.size() > 6 ? path.get(6) : "",
        query,
        body instanceof JsonObject object ? object : new JsonObject(),
        exchange.getRequestHeaders().getFirst("Authorization"));
  }
}
