package io.github.emberway.internal.warning;

import com.google.common.collect.Iterables;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.scan.NameBounds;
import io.github.emberway.internal.value.Names;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Looks for documents that lie below those which a step has deleted or moved away.
 *
 * @param recursive whether the step takes trees, as an undo may. It is then warned only of a
 *     document that was seen to stay
 * @param isMade whether the step itself has put a document there. A tree that had no root has none
 *     in its new place either
 */
record SubcollectionWarning(WarningReads probe, boolean recursive, Predicate<String> isMade) {
  private static final int SAMPLED = 5;
  private static final int SCANNED = 25;
  private static final int COUNTED = 10_000;

  /** Where it is not known which documents of this collection were deleted. */
  Optional<String> belowMissing(String collection) {
    return betweenTheSamples(collection, List.of());
  }

  Optional<String> below(List<String> deleted) {
    int sampled = Math.min(SAMPLED, deleted.size());
    List<String> below =
        IntStream.range(0, sampled)
            .mapToObj(i -> deleted.get(i * (deleted.size() - 1) / Math.max(1, sampled - 1)))
            .flatMap(name -> probe.storedNames(1, Queries.group(name, "")).stream())
            .toList();
    return (!below.isEmpty() || sampled == deleted.size())
        ? example(below)
        : betweenTheSamples(Names.parent(deleted.get(0)), deleted);
  }

  /** Two counts tell whether a stretch of a collection has any subcollection at all. */
  private Optional<String> betweenTheSamples(String collection, List<String> deleted) {
    List<String> own =
        deleted.stream().filter(name -> Names.parent(name).equals(collection)).toList();
    String after = own.isEmpty() ? "" : own.get(0);
    String through = own.isEmpty() ? "" : Iterables.getLast(own) + "\0";
    RunQueryRequest trees =
        Queries.between(
            Queries.group(Names.parent(collection), ""),
            own.isEmpty() ? NameBounds.before(collection) : after,
            own.isEmpty() ? NameBounds.after(collection) : through);
    RunQueryRequest tops = Queries.between(Queries.collection(collection), after, through);
    if (!WarningReads.tried(
            () -> probe.stored().countNow(trees, COUNTED) > probe.stored().countNow(tops, COUNTED))
        .orElse(false)) {
      return Optional.empty();
    }
    List<String> scanned = probe.storedNames(SCANNED, trees);
    Map<String, String> firstByTop = new LinkedHashMap<>();
    for (String name : scanned) {
      int end = name.indexOf('/', collection.length() + 1);
      if (end > 0) {
        firstByTop.putIfAbsent(name.substring(0, end), name);
      }
    }
    firstByTop.keySet().removeIf(top -> own.isEmpty() ? scanned.contains(top) : !own.contains(top));
    return !firstByTop.isEmpty() || scanned.size() < SCANNED || recursive
        ? example(firstByTop.values())
        : Optional.of(
            "It may leave subcollections behind: some documents of "
                + Names.relative(collection)
                + " have them, and they stay when their parent goes.");
  }

  private Optional<String> example(Collection<String> below) {
    return below.stream()
        .filter(isMade.negate())
        .limit(SAMPLED)
        .filter(probe::exists)
        .findFirst()
        .map(
            name ->
                "It leaves subcollections behind, such as "
                    + Names.relative(Names.parent(name))
                    + (recursive
                        ? ". Look at them, and move or delete them if they are not to stay."
                        : ". They stay when their parent goes, unless another step takes them, as a"
                            + " YAML step with `recursive: true` does."));
  }
}
