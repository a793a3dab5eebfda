package io.github.emberway.internal.session;

import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.EmbeddedAdmin;
import io.github.emberway.internal.rpc.LocalClients;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The client of one command. Closing it closes only what it opened. */
public final class Connection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final Firestore client;
  private final Runnable closing;

  private Connection(Firestore client, Runnable closing) {
    this.client = client;
    this.closing = closing;
  }

  /** Works out which database the settings name, without touching it, and says so in the log. */
  public static Target announce(Settings settings) {
    Target target = TargetResolver.of(settings);
    LOG.info("Using {}", target);
    return target;
  }

  public static Connection open(Settings settings, Target target) {
    try {
      if (settings.flag(Setting.CHECK_INDEXES)
          && settings.isSet(Setting.FROM_EXPORT)
          && !settings.isSet(Setting.EMBEDDED)) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "checkIndexes is set, and an export has no indexes. Remove one of the two settings.");
      }
      if (settings.flag(Setting.CHECK_INDEXES)
          && !target.isRealService()
          && !target.host().startsWith(Sandbox.hostOf(Path.of("")))) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "checkIndexes is set, and an emulator checks no indexes. Set embedded, or remove"
                + " checkIndexes.");
      }
      Connection connection = connect(settings, target);
      if (settings.flag(Setting.CHECK_INDEXES)
          && new RpcClient(connection.client).admin() instanceof EmbeddedAdmin admin) {
        admin.requireIndexes();
      }
      return connection;
    } catch (LinkageError e) {
      throw SdkVersion.mismatch(e);
    }
  }

  private static Connection connect(Settings settings, Target target) {
    if (settings.client() != null) {
      return new Connection(settings.client(), () -> {});
    }
    Optional<Path> export = settings.find(Setting.FROM_EXPORT, Path.class);
    if (settings.isSet(Setting.EMBEDDED)) {
      Path file = settings.get(Setting.EMBEDDED, Path.class);
      export.ifPresent(folder -> ExportDatabase.fillIfNew(file, folder, target));
      Store store = openEmbedded(file, settings.get(Setting.LOCK_WAIT, Duration.class));
      export.ifPresent(folder -> ExportDatabase.checkFilledFrom(store, file, folder));
      return local(store, target, client -> client);
    }
    if (export.isPresent()) {
      return local(
          ExportDatabase.temporary(export.get(), target),
          target,
          client -> LocalClients.readOnly(client, () -> ExportDatabase.readOnly("this command")));
    }
    FirestoreOptions.Builder options =
        FirestoreOptions.newBuilder()
            .setProjectId(target.projectId())
            .setDatabaseId(target.databaseId());
    Optional<GoogleCredentials> key =
        settings.find(Setting.CREDENTIALS, Path.class).map(Connection::readKey);
    if (target.isRealService()) {
      key =
          key.or(
              () ->
                  Optional.ofNullable(System.getenv("GOOGLE_APPLICATION_CREDENTIALS"))
                      .filter(file -> !file.isEmpty())
                      .map(Path::of)
                      .map(Connection::readKey));
      if (target.projectId().startsWith("demo-")) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "A project whose id starts with demo- exists only in an emulator. Set emulatorHost or"
                + " FIRESTORE_EMULATOR_HOST.");
      }
      options.setCredentials(key.orElseGet(Connection::defaultCredentials));
    } else {
      options
          .setEmulatorHost(target.host())
          .setCredentials(new FirestoreOptions.EmulatorCredentials());
    }
    Firestore client = options.build().getService();
    return new Connection(client, client::shutdownNow);
  }

  private static Connection local(Store store, Target target, UnaryOperator<Firestore> restrict) {
    Sandbox sandbox = Sandbox.of(store, target.host());
    Firestore client = sandbox.clientOfExportOr(target.projectId(), target.databaseId());
    return new Connection(
        restrict.apply(client),
        () -> {
          client.shutdownNow();
          sandbox.close();
        });
  }

  /** What was announced, unless an export has brought its own project and database along. */
  Target target(Target announced) {
    return LocalClients.isLocal(client) ? Target.of(client) : announced;
  }

  public Firestore client() {
    return client;
  }

  @Override
  public void close() {
    closing.run();
  }

  /** The file is open in one place at a time, so waiting for it is waiting for the lock. */
  private static Store openEmbedded(Path file, Duration wait) {
    long start = System.nanoTime();
    for (boolean first = true; ; first = false) {
      try {
        return Store.open(file);
      } catch (EmberwayException e) {
        if (e.code() != ErrorCode.LOCK_TIMEOUT
            || System.nanoTime() - start >= wait.toNanos()
            || Thread.currentThread().isInterrupted()) {
          throw e;
        }
        if (first) {
          LOG.info(
              "Waiting up to {} for the embedded database, which is open elsewhere.",
              Text.duration(wait));
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
      }
    }
  }

  /** The parser's own exception is dropped, because it can quote the key. */
  @SuppressWarnings("deprecation") // The file is the user's own choice, and may be of any type.
  private static GoogleCredentials readKey(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return GoogleCredentials.fromStream(in);
    } catch (IOException | RuntimeException e) {
      String why =
          !Files.exists(file)
              ? "does not exist"
              : Files.isReadable(file) ? "is not a Google key file in JSON" : "cannot be read";
      throw new EmberwayException(
          ErrorCode.NO_CREDENTIALS,
          "The credentials file "
              + Text.safe(file.toString())
              + " "
              + why
              + ". Give the path of a service account's key, or leave it out to use the application"
              + " default credentials.");
    }
  }

  private static GoogleCredentials defaultCredentials() {
    try {
      return GoogleCredentials.getApplicationDefault();
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.NO_CREDENTIALS,
          "No credentials were found. Run `gcloud auth application-default login`, or set"
              + " credentials to a key file.",
          e);
    }
  }
}
