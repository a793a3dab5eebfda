package io.github.emberway.internal.index;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** One thing that a step asks for, and that one call of the Admin API brings about. */
public sealed interface IndexChange {
  String collectionId();

  /** Such as "create the index orders (status, total), of collection scope". */
  String describe();

  /** The index or the field that it is about, as a key. */
  Object subject();

  /** What takes it back, if it is made on this state. */
  IndexChange opposite(IndexState before);

  /** The changes that it is made of, each of which can be taken back alone. */
  default List<? extends IndexChange> parts() {
    return List.of(this);
  }

  /** An index is to exist. */
  record Create(Index index) implements IndexChange {
    @Override
    public String collectionId() {
      return index.collectionId();
    }

    @Override
    public Object subject() {
      return index;
    }

    @Override
    public String describe() {
      return "create the index " + index;
    }

    @Override
    public IndexChange opposite(IndexState before) {
      return new Drop(index);
    }
  }

  /** An index is not to exist. */
  record Drop(Index index) implements IndexChange {
    @Override
    public String collectionId() {
      return index.collectionId();
    }

    @Override
    public Object subject() {
      return index;
    }

    @Override
    public String describe() {
      return "drop the index " + index;
    }

    @Override
    public IndexChange opposite(IndexState before) {
      return new Create(index);
    }
  }

  /** A field is to have the indexes of this setting, its TTL policy, or both. The rest stays. */
  record SetField(FieldSetting setting, boolean ofIndexes, boolean ofTtl) implements IndexChange {
    public SetField {
      setting =
          new FieldSetting(
              setting.collectionId(),
              setting.path(),
              ofIndexes ? setting.indexes() : null,
              ofTtl ? setting.ttl() : null);
    }

    @Override
    public String collectionId() {
      return setting.collectionId();
    }

    @Override
    public Object subject() {
      return setting.key();
    }

    @Override
    public String describe() {
      if (ofIndexes && ofTtl) {
        return parts().stream().map(SetField::describe).collect(joining(", and "));
      }
      if (ofTtl) {
        return (startsTtl() ? "set a TTL policy on " : "remove the TTL policy of ")
            + setting.label();
      }
      Set<Index> indexes = setting.indexes();
      if (indexes == null) {
        return "remove the override of " + setting.label();
      }
      return indexes.isEmpty()
          ? "exempt " + setting.label() + " from indexing"
          : indexes.stream()
              .map(SetField::kind)
              .collect(joining(", ", "set the indexes of " + setting.label() + " to ", ""));
    }

    @Override
    public IndexChange opposite(IndexState before) {
      return new SetField(before.setting(collectionId(), setting.path()), ofIndexes, ofTtl);
    }

    public boolean startsTtl() {
      return ofTtl && setting.ttl() != null;
    }

    public boolean endsTtl() {
      return ofTtl && setting.ttl() == null;
    }

    /** One change for the indexes and one for the policy, as far as it has them. */
    @Override
    public List<SetField> parts() {
      return Stream.of(new SetField(setting, ofIndexes, false), new SetField(setting, false, ofTtl))
          .filter(part -> part.ofIndexes || part.ofTtl)
          .toList();
    }

    FieldSetting appliedTo(FieldSetting before) {
      return before
          .withIndexes((ofIndexes ? setting : before).indexes())
          .withTtl((ofTtl ? setting : before).ttl());
    }

    /** Both changes to one field. The later wins where they overlap. */
    SetField and(SetField later) {
      return new SetField(
          later.appliedTo(setting), ofIndexes || later.ofIndexes, ofTtl || later.ofTtl);
    }

    static String kind(Index index) {
      return index.fields().get(0).mode().name().toLowerCase(Locale.ROOT)
          + (index.ofGroup() ? " for the group" : "");
    }
  }
}
