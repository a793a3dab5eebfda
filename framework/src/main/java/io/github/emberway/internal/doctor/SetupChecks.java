package io.github.emberway.internal.doctor;

import com.google.auth.Credentials;
import com.google.auth.ServiceAccountSigner;
import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The checks that write nothing. */
public final class SetupChecks {
  private SetupChecks() {}

  public static List<Finding> beforeConnecting(Target target) {
    String sdk = SdkVersion.version();
    return List.of(
        Finding.passed(
            "target", target + (target.isRealService() ? "." : ". This is not the real service.")),
        sdk.isEmpty()
            ? Finding.unknown(
                "sdk",
                "google-cloud-firestore has all that Emberway calls, but was repackaged without its"
                    + " version.")
            : Finding.passed(
                "sdk",
                "google-cloud-firestore "
                    + sdk
                    + ", on Java "
                    + Runtime.version().feature()
                    + "."));
  }

  /** {@code history} is the full name of that collection. */
  public static List<Finding> of(Firestore client, RpcClient rpc, Target target, String history) {
    Finding identity =
        target.isRealService()
            ? identity(client)
            : Finding.unknown("identity", "An emulator asks for none, and checks no permissions.");
    Finding read = read(rpc, target, history);
    Optional<DatabaseInfo> info = rpc.admin().info();
    if (info.isEmpty()) {
      String why =
          target.isRealService()
              ? "Not known: "
                  + rpc.admin().whyUnknown()
                  + ". Give the account the permission datastore.databases.getMetadata, and let it"
                  + " reach the host over HTTPS. Until then Emberway takes the edition to be"
                  + " Standard, and does not look for costly scans."
              : "An emulator cannot tell: " + rpc.admin().whyUnknown() + ".";
      return List.of(
          identity,
          read,
          Finding.unknown("edition", why),
          Finding.unknown("concurrency", "Not known either. The guarantees hold in both modes."));
    }
    return List.of(identity, read, edition(info.get()), concurrency(info.get()));
  }

  /** Names an account, and never any other part of its credentials. */
  static Finding identity(@Nullable Credentials credentials) {
    if (credentials instanceof ServiceAccountSigner account) {
      return Finding.passed("identity", "The service account " + account.getAccount() + ".");
    }
    return credentials == null
        ? Finding.unknown("identity", "The client does not show its credentials.")
        : Finding.passed(
            "identity",
            "Credentials that name no account, of the kind "
                + credentials.getClass().getSimpleName()
                + ".");
  }

  private static Finding identity(Firestore client) {
    try {
      return identity(client.getOptions().getCredentialsProvider().getCredentials());
    } catch (IOException | RuntimeException e) {
      return Finding.unknown(
          "identity", "The credentials did not tell (" + e.getClass().getSimpleName() + ").");
    }
  }

  private static Finding read(RpcClient rpc, Target target, String history) {
    try {
      rpc.all(Queries.limit(Queries.select(Queries.collection(history), Set.of()), 1));
      return Finding.passed("read", "It may read " + Names.relative(history) + ".");
    } catch (RpcException e) {
      return Finding.failed("read", e.explain(target.toString()).getMessage());
    }
  }

  private static Finding edition(DatabaseInfo info) {
    if (info.datastoreMode()) {
      return Finding.failed(
          "edition", "Datastore mode. Emberway needs a database in Native mode; check databaseId.");
    }
    return Finding.passed(
        "edition",
        info.enterprise()
            ? "Enterprise. It has no automatic index, so create one on __name__ for each large"
                + " collection that you migrate."
            : "Standard.");
  }

  private static Finding concurrency(DatabaseInfo info) {
    return Finding.passed(
        "concurrency",
        info.optimistic()
            ? "Optimistic. A document that the application writes without a pause can stop a step;"
                + " run it again at a quieter time."
            : "Pessimistic.");
  }
}
