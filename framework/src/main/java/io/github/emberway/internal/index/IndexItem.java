package io.github.emberway.internal.index;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Sets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Something that a database has beyond a new one: an index, an exemption or a TTL policy. */
public record IndexItem(String collectionId, String description) {
  /** All of them, with how far each is built. */
  public static Map<IndexItem, BuildStatus> in(IndexState state) {
    Map<IndexItem, BuildStatus> items = new LinkedHashMap<>();
    state.indexes().forEach((index, built) -> items.put(of(index), built.status()));
    for (IndexState.Field field : state.fields().values()) {
      FieldSetting setting = field.setting();
      String id = setting.collectionId();
      Set<Index> indexes = setting.indexes();
      if (indexes != null && !state.enterprise()) {
        indexes.stream()
            .filter(index -> !index.isAutomatic())
            .forEach(
                index ->
                    items.put(of(index), field.unready().getOrDefault(index, BuildStatus.READY)));
        String lacking =
            Sets.difference(FieldSetting.automatic(id, setting.path()), indexes).stream()
                .map(IndexChange.SetField::kind)
                .collect(joining(", "));
        if (!lacking.isEmpty()) {
          items.put(
              new IndexItem(id, "exemption of " + setting.label() + " from " + lacking),
              BuildStatus.READY);
        }
      }
      if (setting.ttl() != null) {
        items.put(new IndexItem(id, "TTL policy on " + setting.label()), field.ttl());
      }
    }
    return items;
  }

  private static IndexItem of(Index index) {
    return new IndexItem(index.collectionId(), "index " + index);
  }
}
