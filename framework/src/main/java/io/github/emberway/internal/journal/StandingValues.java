package io.github.emberway.internal.journal;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The fields that a step computes or sets, where a document already held the result or a part of
 * it. No image shows what the application writes there later, and the next run would write over
 * that.
 *
 * @param digests of their values before the step
 */
record StandingValues(Map<FieldName, String> digests) {
  static final StandingValues NONE = new StandingValues(Map.of());

  static StandingValues of(
      Change change,
      Set<FieldName> computed,
      Map<FieldName, Value> constants,
      List<BeforeImage> images) {
    Map<FieldName, String> digests = new TreeMap<>();
    for (FieldName field : Sets.union(computed, constants.keySet())) {
      Value old = Fields.get(change.before(), field);
      if (old != null
          && (computed.contains(field) || old.equals(constants.get(field)))
          && images.stream().noneMatch(image -> field.startsWith(image.field()))) {
        digests.put(field, Digest.of(old));
      }
    }
    return new StandingValues(digests);
  }

  static StandingValues decode(Value stored) {
    Map<FieldName, String> digests = new TreeMap<>();
    Lists.partition(Values.elements(stored), 2)
        .forEach(pair -> digests.put(BeforeImage.name(pair.get(0)), pair.get(1).getStringValue()));
    return new StandingValues(digests);
  }

  /** An array, which tells it from the images beside it: each field, and then its digest. */
  Value encode() {
    return Values.strings(
        digests.entrySet().stream()
            .flatMap(one -> Stream.of(one.getKey().toString(), one.getValue()))
            .toList());
  }

  /** Those that are not as they were before the step. */
  Set<FieldName> changedIn(Map<String, Value> fields) {
    Set<FieldName> changed = new TreeSet<>();
    digests.forEach(
        (field, digest) -> {
          Value now = Fields.get(fields, field);
          if (now == null || !digest.equals(Digest.of(now))) {
            changed.add(field);
          }
        });
    return changed;
  }
}
