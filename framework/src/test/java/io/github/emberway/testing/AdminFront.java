package io.github.emberway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

/**
 * One loopback port for both protocols, as the service has: gRPC is passed on, and an HTTP GET is
 * answered by a function, whose null is a 404.
 */
public final class AdminFront implements AutoCloseable {
  private final ServerSocket port;
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  public AdminFront(String grpcHost, Function<URI, String> answers) {
    int grpcPort = Integer.parseInt(grpcHost.substring(grpcHost.lastIndexOf(':') + 1));
    try {
      port = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(
        () -> {
          while (!port.isClosed()) {
            Socket client = port.accept();
            inBackground(() -> serve(client, grpcPort, answers));
          }
          return null;
        });
  }

  public String host() {
    return "127.0.0.1:" + port.getLocalPort();
  }

  /** The heads of the HTTP requests so far. */
  public List<String> requests() {
    return List.copyOf(requests);
  }

  @Override
  public void close() {
    try {
      port.close();
      for (Socket socket : open) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Object serve(Socket client, int grpcPort, Function<URI, String> answers)
      throws IOException {
    open.add(client);
    try (client) {
      client.setTcpNoDelay(true);
      byte[] start = client.getInputStream().readNBytes(4);
      if (Arrays.equals(start, "GET ".getBytes(UTF_8))) {
        answer(client, answers);
        return null;
      }
      try (Socket server = new Socket(InetAddress.getLoopbackAddress(), grpcPort)) {
        server.setTcpNoDelay(true);
        server.getOutputStream().write(start);
        inBackground(
            () -> {
              try (client) {
                return server.getInputStream().transferTo(client.getOutputStream());
              }
            });
        return client.getInputStream().transferTo(server.getOutputStream());
      }
    } finally {
      open.remove(client);
    }
  }

  private void answer(Socket client, Function<URI, String> answers) throws IOException {
    List<String> head =
        new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
            .lines()
            .takeWhile(line -> !line.isEmpty())
            .toList();
    requests.add(String.join("\n", head));
    String json = answers.apply(URI.create(head.get(0).split(" ")[0]));
    client
        .getOutputStream()
        .write(
            (json == null ? "HTTP/1.0 404 Not Found\r\n\r\n" : "HTTP/1.0 200 OK\r\n\r\n" + json)
                .getBytes(UTF_8));
  }

  /** A failure means that a socket was closed, which ends the task as it should. */
  private static void inBackground(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task), "admin-front");
    thread.setDaemon(true);
    thread.start();
  }
}
