package io.github.emberway.internal.storage;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;

/** Opens the MVStore behind a {@link Store}. */
public final class StoreFile {
  private static final int COMPACT_MILLIS = 200;

  static final int FORMAT = 1;
  static final String DOCUMENTS = "emberway.documents";

  private StoreFile() {}

  static MVStore inMemory() {
    return atomic().open();
  }

  /** Throws {@link ErrorCode#LOCK_TIMEOUT} at once if the file is open elsewhere. */
  static MVStore open(Path file) {
    String shown = Text.safe(file.toString());
    MVStore store;
    try {
      prepare(file, shown);
      store = atomic().fileName(file.toAbsolutePath().toString()).open();
    } catch (IOException | MVStoreException e) {
      if (e instanceof MVStoreException failure
          && failure.getErrorCode() == DataUtils.ERROR_FILE_LOCKED) {
        throw new EmberwayException(
            ErrorCode.LOCK_TIMEOUT,
            "The embedded database " + shown + " is open elsewhere. Close it there, and run again.",
            e);
      }
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "Cannot open the embedded database "
              + shown
              + ": "
              + Text.safe(e.toString())
              + ". Set embedded to a file that you can write.",
          e);
    }
    int format = store.getStoreVersion();
    boolean foreign = !store.getMapNames().isEmpty() && !store.hasMap(DOCUMENTS);
    if (format > FORMAT || foreign) {
      store.closeImmediately();
      throw format > FORMAT
          ? new EmberwayException(
              ErrorCode.UNREADABLE_HISTORY,
              shown
                  + " has format "
                  + format
                  + ", and this Emberway reads up to format "
                  + FORMAT
                  + ". Upgrade Emberway.")
          : notOurs(shown);
    }
    return store;
  }

  /** An empty temporary file that only its owner can read. */
  static Path newTemporary() {
    try {
      return Files.createTempFile("emberway-plan", ".db", ownerOnly());
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(
              "A dry run or an export needs a temporary file, and cannot create one ("
                  + e
                  + "). Point java.io.tmpdir at a folder that you can write."),
          e);
    }
  }

  /**
   * Its keys are the names of users' documents, so it is encrypted with a key that is never written
   * down.
   */
  static MVStore throwaway() {
    Path file = newTemporary();
    MVStore store =
        atomic()
            .fileName(file.toString())
            .encryptionKey(HexFormat.of().formatHex(randomKey()).toCharArray())
            .compress()
            .cacheSize(8)
            .open();
    unlink(file);
    return store;
  }

  /**
   * With assertions on, as in tests, MVStore now and then trips over one of its own as it shrinks
   * the file. All is saved by then, and the file only stays larger.
   */
  static void close(MVStore store) {
    store.commit();
    try {
      store.close(COMPACT_MILLIS);
    } catch (MVStoreException e) {
      if (!(e.getCause() instanceof AssertionError)) {
        throw e;
      }
      store.closeImmediately();
    }
  }

  static void discard(MVStore throwaway) {
    File file = new File(throwaway.getFileStore().getFileName());
    throwaway.closeImmediately();
    file.delete();
  }

  public static FileAttribute<?>[] ownerOnly() {
    return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }

  static byte[] randomKey() {
    byte[] key = new byte[32];
    new SecureRandom().nextBytes(key);
    return key;
  }

  /** Where an open file can be deleted, not even SIGKILL leaves it behind. */
  static void unlink(Path open) {
    if (!open.toFile().delete()) {
      open.toFile().deleteOnExit();
    }
  }

  /** With automatic saves, a crash could keep half a commit. */
  private static MVStore.Builder atomic() {
    return new MVStore.Builder().autoCommitDisabled().autoCommitBufferSize(0);
  }

  /** MVStore would take a short file of another kind for an empty store, and overwrite it. */
  private static void prepare(Path file, String shown) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
    } else if (Files.size(file) > 0 && Files.size(file) < 8192) {
      throw notOurs(shown);
    }
  }

  private static EmberwayException notOurs(String shown) {
    return new EmberwayException(
        ErrorCode.INVALID_SETTING,
        shown + " is not an embedded Emberway database. Set embedded to another file.");
  }
}
