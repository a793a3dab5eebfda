package io.github.emberway.internal.javacheck;

import io.github.emberway.internal.step.Doubts;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices a function or a predicate that counts or collects as it goes. Thread-safe. */
public final class SideEffects {
  private static final Doubts.Place PLACE = new Doubts.Place(null, "side effect");

  private final List<Gauge> gauges;
  private final List<String> iterators;
  private final @Nullable String helper;
  private final Turns turns;
  private @Nullable List<String> changed;

  /** Comes before any of {@code code} is called. {@code callers} have asked for the step. */
  public SideEffects(List<?> code, List<Class<?>> callers) {
    List<OuterVariable> variables = OuterVariable.of(code);
    gauges = variables.stream().flatMap(one -> Gauge.of(one).stream()).toList();
    iterators =
        variables.stream()
            .filter(one -> one.isCaptured() && one.value() instanceof Iterator)
            .map(one -> "an iterator outside it")
            .toList();
    helper = code.isEmpty() ? null : SharedHelpers.find(variables, callers).orElse(null);
    turns = new Turns(helper != null, gauges);
  }

  /** Says where an object lies for whose sake the code takes {@link #turns} from the start. */
  public Optional<String> sharedHelper() {
    return Optional.ofNullable(helper);
  }

  /** The code is to be called through this. */
  public Turns turns() {
    return turns;
  }

  /** Whether the code has a counter at zero or an empty collection, as it may be about to fill. */
  public boolean holdsSomethingEmpty() {
    return gauges.stream().anyMatch(Gauge::beganEmpty);
  }

  /** Comes before other code runs that may rightly change the same things, as a hook may. */
  public synchronized void stopWatching() {
    changed = changedSoFar();
  }

  public synchronized Optional<Doubts.Doubt> doubt() {
    return changedSoFar().stream()
        .findFirst()
        .map(
            name ->
                new Doubts.Doubt(
                    PLACE,
                    "Its function or predicate changes "
                        + name
                        + ". It runs on many threads and in no fixed order, runs again for a batch"
                        + " that is tried again, and on resume runs only for the documents that are"
                        + " left. That is fine for a cache. For a total, a numbering or a search"
                        + " for duplicates, read the documents through context.firestore() first.",
                    true));
  }

  private List<String> changedSoFar() {
    // The code may be at work on a collection that is not thread-safe.
    synchronized (turns) {
      return changed != null
          ? changed
          : Stream.concat(
                  gauges.stream().filter(Gauge::hasChanged).map(Gauge::name), iterators.stream())
              .toList();
    }
  }
}
