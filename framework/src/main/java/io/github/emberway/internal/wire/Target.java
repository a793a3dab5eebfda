package io.github.emberway.internal.wire;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import io.github.emberway.internal.text.Text;

/** Which database a run touches. */
public record Target(String projectId, String databaseId, String host, boolean isRealService) {
  public static final String SERVICE_HOST = "firestore.googleapis.com:443";

  public static Target of(Firestore client) {
    FirestoreOptions options = client.getOptions();
    boolean local = LocalClients.isLocal(client);
    String emulator = local ? null : options.getEmulatorHost();
    String host = emulator != null ? emulator : options.getHost();
    boolean loopback = host.matches("(\\w+://)?(localhost|127\\.[0-9.]+|\\[::1]):[0-9]+");
    return new Target(
        options.getProjectId(),
        options.getDatabaseId(),
        host,
        !local && emulator == null && !loopback);
  }

  @Override
  public String toString() {
    return Text.safe("project " + projectId + ", database " + databaseId + ", at " + host);
  }
}
