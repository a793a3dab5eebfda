package io.github.emberway.internal.step;

import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a step's expressions and operations have met that gives no error, and is probably a mistake.
 * It holds one small entry for each place in the step, however many documents there are.
 * Thread-safe.
 */
public final class Doubts {
  /**
   * A name that is looked for, or a comparison.
   *
   * @param where null in Java code, whose doubts are whole sentences
   * @param subject as the author wrote it, such as "item.qty"
   * @param fields those of {@code doc} that it compares, or the one key that it asks for
   */
  public record Place(
      @Nullable Position where, String subject, Set<FieldName> fields, Excuse excuse) {
    public Place(@Nullable Position where, String subject) {
      this(where, subject, Set.of(), Excuse.NONE);
    }
  }

  /** What in the rest of a step shows that its author knows of a doubt. */
  public enum Excuse {
    NONE,
    /** It changes one of the place's fields, and trims texts or changes their case. */
    MENDS_TEXTS,
    /**
     * It does more with the place's field than to ask whether it is there. That field's path starts
     * with its variable, or with an empty name if it has none.
     */
    USES_THE_FIELD,
    /** It reads nothing of the lookup that the place's subject names. */
    ONLY_ASKS_IF_FOUND
  }

  /**
   * One thing to warn of.
   *
   * @param certain false if one document that the run has not met could have cleared it
   */
  public record Doubt(Place place, String clause, boolean certain) {
    public String sentence() {
      return line() == 0 ? clause : "On line " + line() + ", " + clause;
    }

    private int line() {
      Position where = place.where();
      return where == null ? 0 : where.line();
    }
  }

  private static final int MOST_LOOKS = 10_000;

  /** Java code names its places by fields, whose names can be data. */
  private static final int MOST_PLACES = 10_000;

  private final Map<Place, AtomicInteger> looked = new ConcurrentHashMap<>();
  private final Map<Place, Doubt> raised = new ConcurrentHashMap<>();
  private final Set<Place> cleared = ConcurrentHashMap.newKeySet();

  /** Notes that this place has worked as its author must have meant, at least once. */
  public void clear(Place place) {
    if (!cleared.contains(place) && !isFull()) {
      cleared.add(place);
    }
  }

  public boolean isCleared(Place place) {
    return cleared.contains(place);
  }

  /** Raises a doubt that holds only if the place is never cleared. */
  public void suspect(Place place, Supplier<String> clause) {
    if (!cleared.contains(place) && !raised.containsKey(place) && !isFull()) {
      raised.putIfAbsent(place, new Doubt(place, clause.get(), false));
    }
  }

  /** Raises a doubt that holds whatever else happens at that place. */
  public void raise(Place place, Supplier<String> clause) {
    if (!isCertain(place)) {
      raised.put(place, new Doubt(place, clause.get(), true));
    }
  }

  /**
   * Counts one look at a place, for a check that is not worth making on every document. A place
   * that is suspected stays worth it, since a later document may clear it.
   */
  public boolean isWorthALook(Place place) {
    AtomicInteger looks = looked.computeIfAbsent(place, key -> new AtomicInteger());
    return (looks.get() < MOST_LOOKS && looks.incrementAndGet() <= MOST_LOOKS)
        || raised.containsKey(place);
  }

  public boolean isSuspected(Place place) {
    return raised.containsKey(place) && !cleared.contains(place);
  }

  public boolean isCertain(Place place) {
    Doubt doubt = raised.get(place);
    return doubt != null && doubt.certain();
  }

  /** In the order of the file. */
  public List<Doubt> all() {
    return raised.values().stream()
        .filter(doubt -> doubt.certain() || !(isFull() || cleared.contains(doubt.place())))
        .sorted(Comparator.comparing(Doubt::line).thenComparing(Doubt::clause))
        .toList();
  }

  /** From then on nothing is cleared, so no mere suspicion counts. */
  private boolean isFull() {
    return cleared.size() + raised.size() >= MOST_PLACES;
  }
}
