package io.github.emberway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;

/**
 * One loopback port for both protocols, as the service has: it passes gRPC and HTTP on to a server
 * each.
 */
public final class AdminFront implements AutoCloseable {
  private final ServerSocket port;
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();

  public AdminFront(String grpcHost, String httpHost) {
    try {
      port = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(
        () -> {
          while (!port.isClosed()) {
            Socket client = port.accept();
            inBackground(() -> serve(client, grpcHost, httpHost));
          }
          return null;
        });
  }

  public String host() {
    return "127.0.0.1:" + port.getLocalPort();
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

  private Object serve(Socket client, String grpcHost, String httpHost) throws IOException {
    open.add(client);
    try (client) {
      client.setTcpNoDelay(true);
      byte[] start = client.getInputStream().readNBytes(4);
      String host = Arrays.equals(start, "PRI ".getBytes(UTF_8)) ? grpcHost : httpHost;
      try (Socket server =
          new Socket(
              InetAddress.getLoopbackAddress(),
              Integer.parseInt(host.substring(host.lastIndexOf(':') + 1)))) {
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

  /** A failure means that a socket was closed, which ends the task as it should. */
  private static void inBackground(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task), "admin-front");
    thread.setDaemon(true);
    thread.start();
  }
}
