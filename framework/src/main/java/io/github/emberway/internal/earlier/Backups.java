package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Notices a step on a collection group that also changes a backup of its documents. Thread-safe.
 */
final class Backups {
  private static final int MOST_COPIES = 5_000;

  /** For the id of a top-level collection. */
  private static final Pattern NAME =
      Pattern.compile("(?i)backup|archiv|(^|[_-])(bak|old|copy)($|[_-])");

  /** For the first copies that the run has made, the document that stays beside each. */
  private final Map<String, String> originals = new ConcurrentHashMap<>();

  /** Watches one step. */
  final class Watch implements BatchHooks {
    private final Step step;
    private boolean changedAnother;
    private @Nullable String backup;

    private Watch(Step step) {
      this.step = step;
    }

    @Override
    public synchronized void counted(Batch batch) {
      boolean isOfAGroup = step.selection() instanceof Selection.Matching all && all.isGroup();
      boolean keepsOriginals = !step.editor().deletesDocuments();
      for (Change change : batch.changes()) {
        if (change.isCopy()) {
          if (keepsOriginals && originals.size() < MOST_COPIES) {
            originals.put(change.name(), change.source());
          }
        } else if (isOfAGroup && isOwnToWarnOf(change) && (backup == null || !changedAnother)) {
          see(change.name());
        }
      }
    }

    synchronized Optional<String> warning() {
      return Optional.ofNullable(backup)
          .filter(path -> changedAnother)
          .map(
              path ->
                  "It also changes or deletes what seems a backup, such as "
                      + path
                      + ", since a group takes in every collection of that id. To leave those out,"
                      + " give a path such as shops/*/products.");
    }

    /** To delete a copy that this run has made has a warning of its own. */
    private boolean isOwnToWarnOf(Change change) {
      return change.after() != null
          || (change.movedTo() == null && !originals.containsKey(change.name()));
    }

    private void see(String name) {
      String path = Names.relative(name);
      String original = originals.get(name);
      if ((original != null && step.selection().reaches(original))
          || NAME.matcher(path).region(0, path.indexOf('/')).find()) {
        backup = backup == null ? path : backup;
      } else {
        changedAnother = true;
      }
    }
  }

  /** For each step of the run. */
  Watch watching(Step step) {
    return new Watch(step);
  }
}
