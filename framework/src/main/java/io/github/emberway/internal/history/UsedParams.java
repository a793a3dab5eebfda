package io.github.emberway.internal.history;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The params that a migration has used. Values are kept as digests, since they can be secret.
 *
 * @param all whether it looked at the params as a whole, so that a new one matters too
 */
public record UsedParams(Map<String, Use> byName, boolean all) {
  public static final UsedParams NONE = new UsedParams(Map.of(), false);

  /**
   * One param.
   *
   * @param digest empty if it had no value
   * @param needed whether the migration cannot do without it, as far as is known
   */
  public record Use(String digest, boolean needed) {}

  /** {@code names} is null for all. */
  public static UsedParams of(
      Map<String, String> params, @Nullable Set<String> names, Set<String> needed) {
    return new UsedParams(
        Maps.toMap(
            Sets.union(names == null ? params.keySet() : names, needed),
            name -> new Use(digest(params.get(name)), needed.contains(name))),
        names == null);
  }

  /** Null for a record of release 0.1.0, which did not note them. */
  static @Nullable UsedParams from(StoredFields stored) {
    if (!stored.isSet("params")) {
      return null;
    }
    Map<String, Use> byName = new HashMap<>();
    for (Value entry : stored.list("params")) {
      MapValue use = entry.getMapValue();
      byName.put(
          use.getFieldsOrDefault("name", Values.NULL).getStringValue(),
          new Use(
              use.getFieldsOrDefault("digest", Values.NULL).getStringValue(),
              use.getFieldsOrDefault("needed", Values.NULL).getBooleanValue()));
    }
    return new UsedParams(byName, stored.flag("allParams"));
  }

  public boolean areSameAs(Map<String, String> params) {
    return changed(params).findAny().isEmpty();
  }

  /** A run that leaves out a needed param does not ask for the migration to run without it. */
  public boolean callForAnotherRun(Map<String, String> params) {
    return !areSameAs(params)
        && Maps.filterValues(byName, use -> use.needed() && !use.digest().isEmpty())
            .keySet()
            .stream()
            .allMatch(params::containsKey);
  }

  /** Whether a param is given another value, or its first. One that is left out does not count. */
  public boolean getOtherValuesFrom(Map<String, String> params) {
    return differIn(Sets.intersection(params.keySet(), byName.keySet()), params);
  }

  /** The names of those that had a value, and have none among these. */
  public List<String> leftOutOf(Map<String, String> params) {
    return changed(params).filter(name -> !params.containsKey(name)).sorted().toList();
  }

  /** Whether one of these, as far as it was used, has another value now. */
  public boolean differIn(Set<String> names, Map<String, String> params) {
    return changed(params).anyMatch(names::contains);
  }

  public UsedParams and(UsedParams others) {
    Map<String, Use> both = new HashMap<>(byName);
    others.byName.forEach((name, use) -> both.merge(name, use, (a, b) -> a.needed() ? a : b));
    return new UsedParams(both, all || others.all);
  }

  /** The same params, with these values. */
  public UsedParams withValues(Map<String, String> params) {
    return of(
        params, all ? null : byName.keySet(), Maps.filterValues(byName, Use::needed).keySet());
  }

  Map<String, Value> fields() {
    List<Value> uses = new ArrayList<>();
    new TreeMap<>(byName)
        .forEach(
            (name, use) ->
                uses.add(
                    Values.map(
                        Map.of(
                            "name",
                            Values.of(name),
                            "digest",
                            Values.of(use.digest()),
                            "needed",
                            Values.of(use.needed())))));
    return Map.of("params", Values.array(uses), "allParams", Values.of(all));
  }

  private Stream<String> changed(Map<String, String> params) {
    return (all ? Sets.union(byName.keySet(), params.keySet()) : byName.keySet())
        .stream()
            .filter(
                name ->
                    !byName
                        .getOrDefault(name, new Use("", false))
                        .digest()
                        .equals(digest(params.get(name))));
  }

  private static String digest(@Nullable String value) {
    return value == null ? "" : Digest.of(Values.of(value));
  }
}
