package io.github.emberway.internal.loss;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices a field that is removed from a document which lacks all that earlier operations were to
 * make from it. Thread-safe.
 */
public final class HeirCheck {
  /** A document, or one element within it, on both sides of a change. Null is absent. */
  private record Place(@Nullable Value before, @Nullable Value after) {
    Stream<Place> at(String part) {
      if (!part.equals(FieldOrigins.SAME_ELEMENT)) {
        return Stream.of(new Place(child(before, part), child(after, part)));
      }
      if (after == null || before == null) {
        return Stream.empty();
      }
      List<Value> old = Values.elements(before);
      List<Value> now = Values.elements(after);
      return Stream.concat(
          Values.fields(before).keySet().stream().flatMap(this::at),
          IntStream.range(0, old.size() == now.size() ? old.size() : 0)
              .mapToObj(i -> new Place(old.get(i), now.get(i))));
    }
  }

  private final Map<FieldName, List<Lineage.Heir>> heirs;
  private final Map<FieldName, Tally> orphans = new TreeMap<>();

  HeirCheck(Map<FieldName, List<Lineage.Heir>> heirs) {
    this.heirs = heirs;
  }

  /** The top-level fields that the step must read for this. */
  public Set<FieldName> reads() {
    return heirs.values().stream()
        .flatMap(List::stream)
        .map(heir -> heir.field().top())
        .collect(Collectors.toSet());
  }

  public void see(Change change) {
    Map<String, Value> after = change.after();
    if (heirs.isEmpty() || change.isCopy() || after == null) {
      return;
    }
    Place document = new Place(Values.map(change.before().getFieldsMap()), Values.map(after));
    heirs.forEach(
        (field, all) -> {
          List<Lineage.Heir> own =
              all.stream().filter(heir -> heir.madeIn().reaches(change.name())).toList();
          if (!own.isEmpty()
              && isOrphaned(
                  document,
                  field.segments(),
                  own.stream().map(heir -> heir.field().segments()).toList())) {
            Lineage.Heir last = own.get(own.size() - 1);
            count(
                field,
                change.name(),
                ", where there is no "
                    + FieldOrigins.shown(last.field())
                    + ", which "
                    + last.madeBy()
                    + " was to make from it");
          }
        });
  }

  public synchronized List<String> warnings() {
    return orphans.entrySet().stream()
        .flatMap(
            one ->
                one.getValue()
                    .warning(
                        some ->
                            "It removes "
                                + FieldOrigins.shown(one.getKey())
                                + " from "
                                + some
                                + ". If those values are to stay, give the `remove` an `if`."))
        .toList();
  }

  private synchronized void count(FieldName field, String name, String about) {
    orphans.computeIfAbsent(field, key -> new Tally()).add(name, about);
  }

  /**
   * All paths start at this place. An heir within the same list counts only in the same element.
   */
  private static boolean isOrphaned(Place place, List<String> removed, List<List<String>> heirs) {
    if (removed.isEmpty()) {
      return place.after() == null
          && !Values.isNothing(place.before())
          && !Values.of(false).equals(place.before());
    }
    String part = removed.get(0);
    Map<Boolean, List<List<String>>> byWay =
        heirs.stream().collect(Collectors.partitioningBy(heir -> heir.get(0).equals(part)));
    List<List<String>> below =
        byWay.getOrDefault(true, List.of()).stream().map(HeirCheck::rest).toList();
    return byWay.getOrDefault(false, List.of()).stream()
            .noneMatch(heir -> has(new Place(place.after(), place.after()), heir))
        && place.at(part).anyMatch(inner -> isOrphaned(inner, rest(removed), below));
  }

  private static boolean has(Place place, List<String> path) {
    return path.isEmpty()
        ? !Values.isNothing(place.after())
        : place.at(path.get(0)).anyMatch(inner -> has(inner, rest(path)));
  }

  private static List<String> rest(List<String> path) {
    return path.subList(1, path.size());
  }

  private static @Nullable Value child(@Nullable Value map, String key) {
    return map == null ? null : Values.fields(map).get(key);
  }
}
