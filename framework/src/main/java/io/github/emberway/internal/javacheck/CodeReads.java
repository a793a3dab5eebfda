package io.github.emberway.internal.javacheck;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The top-level fields that a step's code has read and written so far. They show how it tells that
 * it has converted a document, which a YAML step spells out. Thread-safe.
 */
public final class CodeReads {
  /** Names can be data, and each goes into the journal. */
  private static final int MOST_NAMES = 50;

  private final Set<String> byPredicates = ConcurrentHashMap.newKeySet();
  private final Set<String> byFunction = ConcurrentHashMap.newKeySet();
  private final Set<String> written = ConcurrentHashMap.newKeySet();
  private final Set<String> transformed = ConcurrentHashMap.newKeySet();

  /** Takes a field that is asked for by its name. */
  public void read(String name, boolean inAPredicate) {
    add(inAPredicate ? byPredicates : byFunction, name);
  }

  public void wrote(Write write) {
    write.getUpdate().getFieldsMap().keySet().forEach(name -> add(written, name));
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      if (!transform.hasSetToServerValue()) {
        add(transformed, FieldName.parse(transform.getFieldPath()).segments().get(0));
      }
    }
  }

  /**
   * For a document that the code has seen. A field that it lacked is not converted, so a function
   * that asks for it and then sets it is taken to test it. Where a field that the function reads is
   * blank, nothing shows whether it would have converted a value, so that counts as if it would.
   */
  public FieldOrigins.Repetition repetition(Document before, Set<FieldName> queried) {
    Set<String> reworked = Sets.union(Sets.intersection(byFunction, written), transformed);
    List<FieldName> marked =
        names(Sets.union(reworked, Sets.filter(byFunction, name -> isBlank(before, name))));
    Set<FieldName> tested = new HashSet<>(queried);
    tested.addAll(names(Sets.union(byPredicates, byFunction)));
    List<FieldName> converted = names(Sets.filter(reworked, before::containsFields));
    return new FieldOrigins.Repetition(tested, converted, marked, false);
  }

  private static boolean isBlank(Document document, String name) {
    Value value = document.getFieldsMap().get(name);
    return value == null
        || Values.isNothing(value)
        || (Values.isNumber(value) && value.getIntegerValue() == 0 && value.getDoubleValue() == 0);
  }

  private static List<FieldName> names(Set<String> names) {
    return names.stream().flatMap(CodeReads::name).sorted().toList();
  }

  private static Stream<FieldName> name(String key) {
    return key.isEmpty() ? Stream.empty() : Stream.of(FieldName.WHOLE.child(key));
  }

  private static void add(Set<String> names, String name) {
    if (!names.contains(name) && names.size() < MOST_NAMES) {
      names.add(name);
    }
  }
}
