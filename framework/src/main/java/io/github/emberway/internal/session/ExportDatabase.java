package io.github.emberway.internal.session;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.export.Export;
import io.github.emberway.internal.rate.ProgressDisplay;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.storage.BulkLoad;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.storage.StoreFile;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a database of the export that {@code fromExport} names, and says what that lacks. */
public final class ExportDatabase {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private ExportDatabase() {}

  static String hostOf(Path folder) {
    return "export:" + folder;
  }

  /** Refuses a command that writes, unless an embedded file is there to take the writes. */
  public static void refuseWrites(Settings settings, String command) {
    if (settings.isSet(Setting.FROM_EXPORT) && !settings.isSet(Setting.EMBEDDED)) {
      throw readOnly(command);
    }
  }

  static EmberwayException readOnly(String command) {
    return new EmberwayException(
        ErrorCode.INVALID_SETTING,
        "fromExport is set, and "
            + command
            + " writes, while an export can only be read. Run plan, or also set embedded to a new"
            + " file, which the export then fills.");
  }

  /** Sentences for every report that is made on an export. Empty for any other database. */
  public static List<String> notes(Session session) {
    List<String> notes = new ArrayList<>(lacks(session.settings()));
    if (!notes.isEmpty() && session.history().read().records().isEmpty()) {
      notes.add(
          "The export has no history in "
              + Text.safe(session.settings().history())
              + ", so every migration counts as pending.");
    }
    return notes;
  }

  /** Those of the {@link #notes} that are about the documents. */
  public static List<String> lacks(Settings settings) {
    return settings
        .find(Setting.FROM_EXPORT, Path.class)
        .map(folder -> lacks(Export.at(folder)))
        .orElse(List.of());
  }

  /** In temporary files, which are encrypted and gone when this process is. */
  static Store temporary(Path folder, Target target) {
    Export export = Export.at(folder);
    Store store = Store.temporary(NameOrder.STANDARD);
    try {
      load(export, store, target);
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  /** The file comes into being only once it is complete. One that exists is left as it is. */
  static void fillIfNew(Path file, Path folder, Target target) {
    Export export = Export.at(folder);
    if (file.toFile().length() > 0 || Files.isDirectory(file)) {
      return;
    }
    Path unfinished = file.resolveSibling(file.getFileName() + ".filling");
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      if (!Files.exists(unfinished)) {
        Files.createFile(unfinished, StoreFile.ownerOnly());
      }
      fill(unfinished, export, target);
      if (file.toFile().length() == 0) {
        Files.deleteIfExists(file);
      }
      Files.move(unfinished, file);
    } catch (IOException e) {
      unfinished.toFile().delete();
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(
              "Cannot write "
                  + file
                  + " ("
                  + e
                  + "). Set embedded to a new file in a folder that you can write."),
          e);
    }
    LOG.info(
        "Filled {} with {}.",
        Text.safe(file.toString()),
        Text.count(export.documents(), "document"));
    lacks(export).forEach(LOG::warn);
  }

  /** A rehearsal on last week's data would otherwise pass for one on last night's. */
  static void checkFilledFrom(Store store, Path file, Path folder) {
    if (!store
        .origin()
        .map(Store.Origin::fingerprint)
        .equals(Optional.of(Export.at(folder).fingerprint()))) {
      store.close();
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(
              file
                  + " exists, and was not filled from this export. It is left as it is. Delete it"
                  + " or set embedded to a new file; or remove fromExport to go on with what it"
                  + " holds."));
    }
  }

  private static void fill(Path unfinished, Export export, Target target) {
    Store store = Store.open(unfinished);
    boolean done = false;
    try (store) {
      unfinished.toFile().deleteOnExit();
      load(export, store, target);
      done = true;
    } finally {
      if (!done) {
        unfinished.toFile().delete();
      }
    }
  }

  private static void load(Export export, Store store, Target target) {
    try (BulkLoad load =
        store.load(new Store.Origin(export.fingerprint(), export.root().orElse(target.root())))) {
      try (ProgressDisplay display = ProgressDisplay.open("Reading the export", 0)) {
        export.read(load::add, done -> display.show(done, export.documents()));
      }
      try (ProgressDisplay display = ProgressDisplay.open("Sorting the export", 0)) {
        load.finish(done -> display.show(done, export.documents()))
            .ifPresent(
                name -> {
                  throw export.holdsTwice(Names.relative(name));
                });
      }
    } catch (StatusRuntimeException e) {
      throw new EmberwayException(
          ErrorCode.DATABASE_ERROR,
          Text.safe("Cannot store the export's documents: " + e.getMessage() + "."),
          e);
    }
  }

  private static List<String> lacks(Export export) {
    List<String> notes =
        new ArrayList<>(
            List.of(
                "This is the export in "
                    + Text.safe(export.folder().toString())
                    + ", and not the live database. An export has no indexes and no create or"
                    + " update times: each document counts as created in 1970, and as updated when"
                    + " it was loaded."));
    if (!export.groups().isEmpty()) {
      notes.add(
          "The export is filtered to the collections named "
              + Text.safe(Text.shorten(String.join(", ", export.groups()), 500))
              + ". All others look empty, also the subcollections of these.");
    }
    return notes;
  }
}
