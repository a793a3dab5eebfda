package io.github.emberway;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.admin.EmbeddedAdmin;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.sandbox.Sandbox;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * A local stand-in for Firestore, for trying migrations out and for tests. It needs no account, no
 * network and no emulator. The {@code embedded} setting opens the same files.
 *
 * <p>It answers the SDK's reads, queries, aggregations, writes and transactions. It stores the
 * indexes that migrations declare, and answers UNIMPLEMENTED to listeners, vector search and reads
 * at a past time. Thread-safe.
 */
public final class EmbeddedDatabase implements AutoCloseable {
  private final Sandbox sandbox;
  private final Firestore client;

  private EmbeddedDatabase(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.client = sandbox.clientOfExportOr(Sandbox.DEFAULT_PROJECT, "(default)");
  }

  /** Starts an empty database that is gone when it is closed. */
  public static EmbeddedDatabase inMemory() {
    return start(() -> Sandbox.inMemory());
  }

  /**
   * Opens the database in a file, which is created if need be.
   *
   * @throws EmberwayException if the file is open elsewhere, or holds something else
   */
  public static EmbeddedDatabase open(Path file) {
    return start(() -> Sandbox.open(file));
  }

  private static EmbeddedDatabase start(Supplier<Sandbox> sandbox) {
    SdkVersion.check();
    try {
      return new EmbeddedDatabase(sandbox.get());
    } catch (LinkageError e) {
      throw SdkVersion.mismatch(e);
    }
  }

  /**
   * From now on, refuses a query that none of its indexes serves, as the Standard edition would.
   * The error has the entry to add to a migration. Returns this database.
   */
  public EmbeddedDatabase checkIndexes() {
    ((EmbeddedAdmin) new RpcClient(client).admin()).requireIndexes();
    return this;
  }

  /**
   * Returns an SDK client for the project "demo-embedded", or for that of the export which filled
   * the file. It is closed with this database.
   */
  public Firestore firestore() {
    return client;
  }

  @Override
  public void close() {
    client.shutdownNow();
    sandbox.close();
  }
}
