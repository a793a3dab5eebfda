package io.github.emberway.internal.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The indexes and TTL policies of one database, at one moment. Immutable.
 *
 * @param indexes the composite ones, {@linkplain Index#asListed as listed}
 * @param fields those with an override or a policy, by {@link FieldSetting#key}
 */
public record IndexState(boolean enterprise, Map<Index, Built> indexes, Map<String, Field> fields) {
  public static final IndexState EMPTY = empty(false);

  /** {@code id} is the last part of the index's name. */
  public record Built(String id, BuildStatus status) {}

  /** {@code unready} has the single-field indexes that are building or have failed. */
  public record Field(FieldSetting setting, Map<Index, BuildStatus> unready, BuildStatus ttl) {}

  public static IndexState empty(boolean enterprise) {
    return new IndexState(enterprise, Map.of(), Map.of());
  }

  /** The composite indexes of a collection that serve queries now. */
  public List<Index> ready(String collectionId) {
    return indexes.entrySet().stream()
        .filter(
            one ->
                one.getValue().status() == BuildStatus.READY
                    && one.getKey().collectionId().equals(collectionId))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether a composite index holds the query's documents in its order, perhaps among others. */
  public boolean orders(StructuredQuery query) {
    return ready(query.getFrom(0).getCollectionId()).stream()
        .anyMatch(index -> index.orders(query));
  }

  public FieldSetting setting(String collectionId, String path) {
    return field(collectionId, path).setting();
  }

  /** A field takes the override of the nearest map around it that has one, and else that of `*`. */
  public Set<Index> singleFieldIndexes(String collectionId, String path) {
    if (!fields.isEmpty()) {
      for (String around : outwards(path)) {
        Set<Index> own = setting(collectionId, around).indexes();
        if (own != null) {
          return requireNonNull(new FieldSetting(collectionId, path, own, null).indexes());
        }
      }
    }
    return enterprise ? Set.of() : FieldSetting.automatic(collectionId, path);
  }

  /** Tells the fields of a collection that have no index of their own. */
  public Predicate<FieldName> exemptions(String collectionId) {
    return fields.values().stream()
            .noneMatch(field -> field.setting().collectionId().equals(collectionId))
        ? field -> enterprise
        : field -> singleFieldIndexes(collectionId, field.toString()).isEmpty();
  }

  /** The change must be {@linkplain IndexGoal resolved}. */
  public BuildStatus statusOf(IndexChange change) {
    if (change instanceof IndexChange.Create create) {
      Built built = indexes.get(create.index());
      return built == null ? BuildStatus.MISSING : built.status();
    }
    if (change instanceof IndexChange.Drop drop) {
      return indexes.containsKey(drop.index()) ? BuildStatus.MISSING : BuildStatus.READY;
    }
    IndexChange.SetField set = (IndexChange.SetField) change;
    Field now = field(set.collectionId(), set.setting().path());
    if ((set.ofIndexes() && !Objects.equals(set.setting().indexes(), now.setting().indexes()))
        || (set.ofTtl() && set.startsTtl() != (now.setting().ttl() != null))) {
      return BuildStatus.MISSING;
    }
    BuildStatus ttl = set.ofTtl() ? now.ttl() : BuildStatus.READY;
    return set.ofIndexes()
        ? now.unready().values().stream().reduce(ttl, BuildStatus::orWorse)
        : ttl;
  }

  /** The state once a resolved change has been made, and what it builds has come so far. */
  public IndexState after(IndexChange change, BuildStatus status) {
    Map<Index, Built> composite = new LinkedHashMap<>(indexes);
    Map<String, Field> single = new LinkedHashMap<>(fields);
    if (change instanceof IndexChange.Create create) {
      composite.put(create.index(), new Built("_", status));
    } else if (change instanceof IndexChange.Drop drop) {
      composite.remove(drop.index());
    } else if (change instanceof IndexChange.SetField set) {
      Field before = field(set.collectionId(), set.setting().path());
      FieldSetting setting = set.appliedTo(before.setting());
      Set<Index> added =
          setting.indexes() == null || status == BuildStatus.READY
              ? Set.of()
              : Sets.filter(setting.indexes(), index -> !serves(index));
      single.put(
          setting.key(),
          new Field(
              setting,
              set.ofIndexes() ? Maps.toMap(added, index -> status) : before.unready(),
              set.startsTtl() ? status : before.ttl()));
      single
          .values()
          .removeIf(field -> field.setting().indexes() == null && field.setting().ttl() == null);
    }
    return new IndexState(enterprise, composite, single);
  }

  /** Whether a single-field index exists, and is ready. */
  boolean serves(Index single) {
    String path = single.fields().get(0).path();
    return singleFieldIndexes(single.collectionId(), path).contains(single)
        && !field(single.collectionId(), path).unready().containsKey(single);
  }

  private Field field(String collectionId, String path) {
    Field field = fields.get(FieldSetting.key(collectionId, path));
    return field != null
        ? field
        : new Field(new FieldSetting(collectionId, path, null, null), Map.of(), BuildStatus.READY);
  }

  private static List<String> outwards(String path) {
    List<String> paths = new ArrayList<>();
    if (!path.equals(IndexField.EVERY)) {
      FieldName field = FieldName.parse(path);
      for (int parts = field.segments().size(); parts > 0; parts--) {
        paths.add(field.prefix(parts).toString());
      }
    }
    paths.add(IndexField.EVERY);
    return paths;
  }
}
