package io.github.emberway.internal.earlier;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.progress.SavedWarnings;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the warnings and drops of one migration's steps from a run that stops to the run that
 * finishes it. That one does not meet the same documents, and would otherwise succeed in silence.
 */
public final class CarriedWarnings {
  private static final int MOST_OF_A_STEP = 50;
  private static final int LONGEST = 2_000;
  private static final int BATCHES_BETWEEN_LOOKS = 16;

  /** What differs between two warnings of one kind: a line, a count, and a document's path. */
  private static final Pattern PARTICULARS =
      Pattern.compile("(?<!\\S)\\d[\\d,]*+( documents?)?|(?<!\\S)[^\\s/]++/\\S++");

  private final Engine engine;
  private final Supplier<List<SavedWarnings>> saved;

  /** Takes the warnings of one step, and passes them on. Thread-safe. */
  public final class OfAStep implements Consumer<String> {
    private final int number;
    private final List<String> earlier;
    private final Consumer<String> warn;
    private final List<String> told = new ArrayList<>();

    private final List<String> earlierDrops;
    private List<String> drops = List.of();

    private OfAStep(int number, List<SavedWarnings> oldestFirst, Consumer<String> warn) {
      this.number = number;
      // The latest wording counts.
      this.earlier =
          Lists.reverse(oldestFirst).stream().flatMap(one -> one.warnings().stream()).toList();
      this.earlierDrops =
          oldestFirst.stream().flatMap(one -> one.drops().stream()).limit(MOST_OF_A_STEP).toList();
      this.warn = warn;
    }

    @Override
    public synchronized void accept(String warning) {
      told.add(Text.shorten(warning, LONGEST));
      warn.accept(warning);
    }

    /** Takes what this run has dropped, and returns that after what earlier runs have. */
    public synchronized List<String> withEarlierDrops(List<String> now) {
      drops = now;
      return Stream.concat(
              earlierDrops.stream().map(one -> one + " An earlier run did that."), now.stream())
          .toList();
    }

    /** Gives those of earlier runs that this one has not found again. */
    public synchronized void repeatTheEarlier() {
      unlike(told, earlier).forEach(one -> warn.accept(one + " An earlier run has found this."));
    }

    /**
     * Stores new warnings along with some of the step's batches, in case the run is killed. {@code
     * soFar} gives those that the step would tell if it stopped now.
     */
    public BatchHooks whileItRuns(Supplier<List<String>> soFar) {
      List<String> known = new CopyOnWriteArrayList<>(earlier);
      Map<Long, List<String>> underWay = new ConcurrentHashMap<>();
      return new BatchHooks() {
        @Override
        public List<Write> bookkeeping(long index) {
          boolean isDue = Long.bitCount(index) <= 1 || index % BATCHES_BETWEEN_LOOKS == 0;
          List<String> fresh = isDue ? unlike(known, withTheTold(soFar.get())) : List.of();
          if (fresh.isEmpty()) {
            underWay.remove(index);
            return List.of();
          }
          underWay.put(index, fresh);
          return List.of(engine.progressStore().keepWarnings(number, fresh, List.of()));
        }

        @Override
        public boolean after(Batch batch, long index) {
          Optional.ofNullable(underWay.remove(index)).ifPresent(known::addAll);
          return true;
        }
      };
    }

    private synchronized List<String> withTheTold(List<String> more) {
      return Stream.concat(told.stream(), more.stream().map(one -> Text.shorten(one, LONGEST)))
          .toList();
    }

    /** Makes one write if there is anything new. */
    public synchronized void keep() {
      List<String> fresh = unlike(earlier, told);
      if (!fresh.isEmpty() || !drops.isEmpty()) {
        engine
            .guardedWriter()
            .commit(List.of(engine.progressStore().keepWarnings(number, fresh, drops)));
      }
    }
  }

  public CarriedWarnings(Engine engine) {
    this.engine = engine;
    this.saved = Suppliers.memoize(() -> engine.progressStore().warnings());
  }

  /** {@code begun} is null for a step that no earlier run has begun. */
  public OfAStep of(int number, @Nullable SavedStep begun, Consumer<String> warn) {
    List<SavedWarnings> earlier =
        begun == null
            ? List.of()
            : saved.get().stream().filter(one -> one.areAbout(begun)).toList();
    return new OfAStep(number, earlier, warn);
  }

  /** One of each kind among {@code warnings} that is not {@code known}. */
  private static List<String> unlike(List<String> known, List<String> warnings) {
    Set<String> kinds = new HashSet<>(known.stream().map(CarriedWarnings::kindOf).toList());
    List<String> others = new ArrayList<>();
    for (String warning : warnings) {
      if (kinds.add(kindOf(warning)) && others.size() < MOST_OF_A_STEP) {
        others.add(warning);
      }
    }
    return others;
  }

  private static String kindOf(String warning) {
    return PARTICULARS.matcher(warning).replaceAll("");
  }
}
