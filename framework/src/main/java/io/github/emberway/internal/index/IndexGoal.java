package io.github.emberway.internal.index;

import com.google.common.collect.Sets;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a step asks for, resolved for one database: each index as that edition lists it, and one
 * change for each field.
 *
 * @param changes in the order in which to make them, with the drops last
 * @param notes on what was asked for and will not be done
 */
public record IndexGoal(List<IndexChange> changes, List<String> notes) {
  private static final IndexField NAME_ASCENDING =
      new IndexField(IndexField.NAME, IndexField.Mode.ASCENDING);

  /** Throws {@link InvalidDataException} if this database cannot have it. */
  public static IndexGoal of(List<IndexChange> asked, IndexState state) {
    Resolver resolver = new Resolver(state);
    // An override replaces a field's list, so it comes before the indexes that join that list.
    asked.stream()
        .sorted(Comparator.comparing(change -> !(change instanceof IndexChange.SetField)))
        .forEach(resolver::add);
    return resolver.finish();
  }

  /** The changes that this state lacks, or whose build has failed, cut down to those parts. */
  public List<IndexChange> missingFrom(IndexState state) {
    List<IndexChange> missing = new ArrayList<>();
    for (IndexChange change : changes) {
      if (change instanceof IndexChange.SetField set) {
        set.parts().stream()
            .filter(part -> !state.statusOf(part).isUnderWayOrDone())
            .reduce(IndexChange.SetField::and)
            .ifPresent(missing::add);
      } else if (!state.statusOf(change).isUnderWayOrDone()) {
        missing.add(change);
      }
    }
    return missing;
  }

  /** The state once all of it has been asked for, and perhaps waited for. */
  public IndexState reachedFrom(IndexState state, boolean waited) {
    IndexState after = state;
    for (IndexChange change : waited ? changes : missingFrom(state)) {
      after = after.after(change, waited ? BuildStatus.READY : BuildStatus.BUILDING);
    }
    return after;
  }

  private static final class Resolver {
    private final Map<String, IndexChange.SetField> fields = new LinkedHashMap<>();
    private final Set<IndexChange> composite = new LinkedHashSet<>();
    private final List<String> notes = new ArrayList<>();
    private IndexState state;

    Resolver(IndexState state) {
      this.state = state;
    }

    void add(IndexChange change) {
      if (change instanceof IndexChange.Create create) {
        add(create.index(), true);
      } else if (change instanceof IndexChange.Drop drop) {
        add(drop.index(), false);
      } else {
        ((IndexChange.SetField) change).parts().forEach(this::set);
      }
    }

    IndexGoal finish() {
      fields.values().stream()
          .filter(IndexChange.SetField::startsTtl)
          .forEach(this::refuseSecondTtl);
      return new IndexGoal(
          Stream.concat(fields.values().stream(), composite.stream())
              .sorted(
                  Comparator.comparing((IndexChange change) -> change instanceof IndexChange.Drop)
                      .thenComparing(
                          change -> !(change instanceof IndexChange.SetField set && set.endsTtl())))
              .toList(),
          List.copyOf(notes));
    }

    private void add(Index index, boolean wanted) {
      Index listed = index.asListed(state.enterprise());
      if (state.enterprise()
          || state.indexes().containsKey(listed)
          || (index.asSingleField().isEmpty() && !index.fields().equals(List.of(NAME_ASCENDING)))) {
        composite.add(wanted ? new IndexChange.Create(listed) : new IndexChange.Drop(listed));
        if (!wanted
            && !state.indexes().containsKey(listed)
            && state.indexes().keySet().stream()
                .anyMatch(other -> namesTheSameFields(other, listed))) {
          notes.add(
              "The database has no index "
                  + listed
                  + " to drop. It has another on the same fields, which stays.");
        }
      } else {
        index.asSingleField().ifPresent(single -> addSingle(single, wanted));
      }
    }

    private static boolean namesTheSameFields(Index one, Index other) {
      return one.collectionId().equals(other.collectionId()) && paths(one).equals(paths(other));
    }

    private static Set<String> paths(Index index) {
      return index.fields().stream().map(IndexField::path).collect(Collectors.toSet());
    }

    /**
     * The Standard edition refuses a composite index of one field, so it goes into the override.
     */
    private void addSingle(Index single, boolean wanted) {
      String id = single.collectionId();
      String path = single.fields().get(0).path();
      Set<Index> now = state.singleFieldIndexes(id, path);
      FieldSetting setting = state.setting(id, path);
      if (!wanted && single.isAutomatic()) {
        notes.add(
            "The index "
                + single
                + " is an automatic one, and stays. To remove it, use fieldOverrides.");
      } else if (wanted != now.contains(single) || (wanted && setting.indexes() != null)) {
        Set<Index> next =
            wanted ? Sets.union(now, Set.of(single)) : Sets.difference(now, Set.of(single));
        // The override stays even if it now says nothing new, since a later `*` must not reach it.
        set(new IndexChange.SetField(setting.withIndexes(next), true, false));
      }
    }

    private void set(IndexChange.SetField part) {
      Set<Index> indexes = part.setting().indexes();
      if (state.enterprise() && indexes != null) {
        if (!indexes.isEmpty()) {
          throw new InvalidDataException(
              "the Enterprise edition takes no override of the indexes of "
                  + part.setting().label()
                  + ". List each index under `indexes`");
        }
      } else {
        fields.merge(part.setting().key(), part, IndexChange.SetField::and);
        state = state.after(part, BuildStatus.READY);
      }
    }

    private void refuseSecondTtl(IndexChange.SetField set) {
      for (IndexState.Field field : state.fields().values()) {
        FieldSetting other = field.setting();
        if (other.ttl() != null
            && other.collectionId().equals(set.collectionId())
            && !other.path().equals(set.setting().path())) {
          throw new InvalidDataException(
              "a collection group can have one TTL policy, and "
                  + set.setting().label()
                  + " would have one beside "
                  + other.label()
                  + ". Remove one with `ttl: false`");
        }
      }
    }
  }
}
