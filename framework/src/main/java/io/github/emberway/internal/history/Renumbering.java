package io.github.emberway.internal.history;

import static java.util.Objects.requireNonNull;

import io.github.emberway.MigrationState;
import io.github.emberway.MigrationType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds migrations that have run, and are now pending under another version. */
record Renumbering(List<MigrationEntry> entries) {
  List<String> all() {
    return find(entry -> entry.file() == null || entry.state() == MigrationState.CHANGED);
  }

  /** Those whose old version another file has taken. */
  List<String> displaced() {
    return find(entry -> entry.state() == MigrationState.CHANGED);
  }

  List<String> ofPartDone() {
    return find(entry -> entry.file() == null && mayHaveWritten(entry.unfinished()));
  }

  private List<String> find(Predicate<MigrationEntry> vacated) {
    List<MigrationEntry> gone =
        entries.stream().filter(vacated).filter(one -> one.identity().version() != null).toList();
    return entries.stream()
        .filter(
            entry ->
                entry.record() == null && (entry.due() || entry.state() == MigrationState.IGNORED))
        .flatMap(
            entry ->
                gone.stream().flatMap(old -> sentence(entry.identity(), old).stream()).limit(1))
        .toList();
  }

  private static Optional<String> sentence(MigrationIdentity file, MigrationEntry vacated) {
    MigrationIdentity old = requireNonNull(vacated.record()).identity();
    boolean sameContent =
        old.type() == MigrationType.YAML && Objects.equals(old.checksum(), file.checksum());
    // Where old files are cleared away, a name may well come again. But it is all that is known of
    // a class.
    boolean sameName =
        hasNameOf(file, old)
            && (vacated.file() == null
                ? old.type() == MigrationType.JAVA || mayHaveWritten(vacated.unfinished())
                : !hasNameOf(vacated.identity(), old));
    return !sameContent && !sameName
        ? Optional.empty()
        : Optional.of(
            file.label()
                + (sameContent ? " has the content of " : " has the name of ")
                + old.label()
                + " as that was when it ran. Under a new version, it"
                + " changes the same documents a second time. To avoid that, give it its old"
                + " version back."
                + (sameContent ? "" : " If it is another migration, give it another name."));
  }

  private static boolean hasNameOf(MigrationIdentity file, MigrationIdentity old) {
    return file.version() != null
        && file.name().description().equalsIgnoreCase(old.name().description());
  }

  /** The record of a killed run has no counts yet. */
  private static boolean mayHaveWritten(@Nullable HistoryRecord partDone) {
    return partDone != null
        && (partDone.last().status() == HistoryRecord.Status.RUNNING
            || partDone.last().counts().written() > 0);
  }
}
