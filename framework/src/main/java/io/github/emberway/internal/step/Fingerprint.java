package io.github.emberway.internal.step;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether saved progress belongs to a step.
 *
 * @param shape a digest of its source, its operations and the fields that they write
 * @param meaning a digest of all that decides what it does
 * @param condition a digest of its `where`, which tells two steps of one shape apart after an edit.
 *     Empty if it is not known
 */
public record Fingerprint(
    String shape, String meaning, String condition, Choices choices, Caller caller) {
  /**
   * Digests of a step's conditions, with the params that they read. One is empty if there is no
   * such condition.
   *
   * @param ifs one for each operation, and none if the conditions are not known
   * @param inElements of all the conditions under `each` together
   */
  public record Choices(String where, List<String> ifs, String inElements) {
    public static final Choices UNKNOWN = new Choices("", List.of(), "");

    public static Choices from(List<String> stored) {
      int last = stored.size() - 1;
      return last < 1
          ? UNKNOWN
          : new Choices(stored.get(0), stored.subList(1, last), stored.get(last));
    }

    public List<String> stored() {
      return ifs.isEmpty()
          ? List.of()
          : ImmutableList.<String>builder().add(where).addAll(ifs).add(inElements).build();
    }

    /** Only those that were added or edited since, as far as both are known. */
    public Choices newSince(Choices earlier) {
      return earlier.ifs.isEmpty()
          ? UNKNOWN
          : new Choices(
              ifNew(where, earlier.where),
              Streams.zip(ifs.stream(), earlier.ifs.stream(), Choices::ifNew).toList(),
              ifNew(inElements, earlier.inElements));
    }

    private static String ifNew(String now, String before) {
      return now.equals(before) ? "" : now;
    }
  }

  /**
   * The Java code that asks for a step whose functions decide what it does.
   *
   * @param code a digest of the classes that the call came through
   * @param place a digest of its lines in them; empty for a step that has a name or no code
   * @param uses a digest of the step's constants, and of the classes and resources that those
   *     classes use
   * @param captured a digest of the plain values that its functions take from outside them
   */
  public record Caller(String code, String place, String uses, String captured) {
    public static final Caller UNKNOWN = new Caller("", "", "", "");

    /** Whether code that has not changed asks from another line. */
    public boolean isElsewhereThan(Caller earlier) {
      return code.equals(earlier.code) && !place.equals(earlier.place);
    }

    public boolean isEditedSince(Caller earlier) {
      return differ(code, earlier.code) || differ(uses, earlier.uses);
    }

    public boolean capturesOtherValuesThan(Caller earlier) {
      return differ(captured, earlier.captured);
    }

    private static boolean differ(String now, String before) {
      return !now.isEmpty() && !before.isEmpty() && !now.equals(before);
    }
  }

  public Fingerprint(String shape, String meaning) {
    this(shape, meaning, "", Choices.UNKNOWN, Caller.UNKNOWN);
  }

  /** False for a step whose Java function decides what it does. */
  public boolean hasAKnownMeaning() {
    return !meaning.equals(shape);
  }

  /** The meaning covers the conditions, which older progress does not have. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint that
        && shape.equals(that.shape)
        && meaning.equals(that.meaning);
  }

  @Override
  public int hashCode() {
    return Objects.hash(shape, meaning);
  }
}
