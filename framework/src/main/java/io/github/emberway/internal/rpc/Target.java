package io.github.emberway.internal.rpc;

import com.google.api.gax.grpc.InstantiatingGrpcChannelProvider;
import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.NoCredentials;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.v1.stub.FirestoreStubSettings;
import io.github.emberway.internal.admin.AdminHttp;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.RestAdmin;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** Which database a run touches. */
public record Target(String projectId, String databaseId, String host, boolean isRealService) {
  public static final String SERVICE_HOST = "firestore.googleapis.com:443";

  /** Counts as the real service, which is the careful guess. */
  static final String UNKNOWN_HOST = "an unknown host";

  public static Target of(Firestore client) {
    FirestoreOptions options = LocalClients.unwatched(client).getOptions();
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

  /** What the name of each of its documents starts with. */
  public String root() {
    return Names.root(projectId, databaseId);
  }

  /**
   * The Admin API of this target, to which {@code client} leads. Credentials go only to the host
   * that the client itself sends them to, and only over TLS.
   */
  DatabaseAdmin admin(Firestore given) {
    Firestore client = LocalClients.unwatched(given);
    if (client.getOptions().getRpc() instanceof LocalClients.Local local) {
      return local.admin();
    }
    if (host.equals(UNKNOWN_HOST) || (isRealService && projectId.startsWith("demo-"))) {
      return DatabaseAdmin.NONE;
    }
    return new RestAdmin(
        new AdminHttp(
            (isRealService ? "https://" : "http://") + host.replaceFirst("^\\w+://", ""),
            "projects/" + projectId + "/databases/" + databaseId,
            uri ->
                isRealService
                    ? headers(client, uri)
                    : Map.of("Authorization", List.of("Bearer owner"))),
        isRealService);
  }

  private static Map<String, List<String>> headers(Firestore client, URI uri) throws IOException {
    Credentials credentials = client.getOptions().getCredentialsProvider().getCredentials();
    if (credentials instanceof GoogleCredentials google && google.createScopedRequired()) {
      credentials = google.createScoped(FirestoreStubSettings.getDefaultServiceScopes());
    }
    return credentials == null ? Map.of() : credentials.getRequestMetadata(uri);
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
