package io.github.emberway.internal.rpc;

import com.google.api.gax.grpc.InstantiatingGrpcChannelProvider;
import com.google.cloud.NoCredentials;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import io.github.emberway.internal.text.Text;

/** Which database a run touches. */
public record Target(String projectId, String databaseId, String host, boolean isRealService) {
  public static final String SERVICE_HOST = "firestore.googleapis.com:443";

  /** Counts as the real service, which is the careful guess. */
  static final String UNKNOWN_HOST = "an unknown host";

  public static Target of(Firestore client) {
    FirestoreOptions options = client.getOptions();
    return LocalClients.isLocal(client)
        ? new Target(options.getProjectId(), options.getDatabaseId(), options.getHost(), false)
        : of(options);
  }

  static Target of(FirestoreOptions options) {
    String emulator = options.getEmulatorHost();
    String host = emulator != null ? emulator : dialled(options);
    boolean loopback = host.matches("(\\w+://)?(localhost|127\\.[0-9.]+|\\[::1]):[0-9]+");
    return new Target(
        options.getProjectId(), options.getDatabaseId(), host, emulator == null && !loopback);
  }

  /** The SDK dials its host in the first two cases. Otherwise the channel provider decides. */
  private static String dialled(FirestoreOptions options) {
    if (options.getHost().contains("localhost")
        || NoCredentials.getInstance().equals(options.getCredentials())) {
      return options.getHost();
    }
    return options.getTransportChannelProvider()
                instanceof InstantiatingGrpcChannelProvider provider
            && !provider.needsEndpoint()
        ? provider.getEndpoint()
        : UNKNOWN_HOST;
  }

  @Override
  public String toString() {
    return Text.safe("project " + projectId + ", database " + databaseId + ", at " + host);
  }
}
