package io.github.emberway.internal.javacheck;

import com.google.common.collect.Sets;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a step's code has read and written so far. They show how it tells that it has
 * converted a document, which a YAML step spells out. Of a read, only the top-level field is seen.
 * Thread-safe.
 */
public final class CodeReads {
  /** Names can be data, and each goes into the journal. */
  private static final int MOST_NAMES = 50;

  private final Set<String> byPredicates = ConcurrentHashMap.newKeySet();
  private final Set<String> byFunction = ConcurrentHashMap.newKeySet();
  private final Set<FieldName> written = ConcurrentHashMap.newKeySet();
  private final Set<FieldName> named = ConcurrentHashMap.newKeySet();
  private final Set<FieldName> transformed = ConcurrentHashMap.newKeySet();
  private volatile boolean readsAll;

  /** Takes a field that is asked for by its name. */
  public void read(String name, boolean inAPredicate) {
    if (!name.isEmpty()) {
      add(inAPredicate ? byPredicates : byFunction, name);
    }
  }

  /** The code has asked for all fields at once, as getData and toObject do. */
  void readAll() {
    readsAll = true;
  }

  /** Takes a field that a write's mask names. */
  void wrote(FieldName field) {
    add(written, field);
    add(named, field);
  }

  /** For all but the fields that its mask names. */
  void wrote(Write write) {
    if (!write.hasUpdateMask()) {
      write
          .getUpdate()
          .getFieldsMap()
          .keySet()
          .forEach(name -> add(written, FieldName.WHOLE.child(name)));
    }
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      if (!transform.hasSetToServerValue()) {
        add(transformed, FieldName.parse(transform.getFieldPath()));
      }
    }
  }

  /** What its updates and merges name. A write of the whole document names nothing. */
  public Set<FieldName> writtenByName() {
    return Collections.unmodifiableSet(named);
  }

  /**
   * For a document that the code has seen. A field that it lacked is not converted, so a function
   * that asks for it and then sets it is taken to test it.
   */
  public FieldOrigins.Repetition repetition(Change change, Set<FieldName> queried) {
    List<FieldChange> changed = change.fields();
    List<FieldName> converted =
        changed.stream()
            .filter(one -> one.before() != null && one.after() != null)
            .map(FieldChange::name)
            .filter(field -> mayBeRead(field) || transformed.contains(field))
            .toList();
    Set<FieldName> tested = new HashSet<>(queried);
    Sets.union(byPredicates, byFunction).forEach(name -> tested.add(FieldName.WHOLE.child(name)));
    if (readsAll) {
      changed.forEach(one -> tested.add(one.name().top()));
    }
    Set<FieldName> marked = new TreeSet<>(transformed);
    // The function may go through all keys of a map, and so also through one that is added later.
    converted.forEach(field -> marked.add(mayBeRead(field) ? field.top() : field));
    mightHaveConverted(change).limit(MOST_NAMES).forEach(marked::add);
    return new FieldOrigins.Repetition(tested, converted, List.copyOf(marked), false);
  }

  /**
   * Where a value is blank, nothing shows whether the function would have converted a real one, so
   * that counts as if it would.
   */
  private Stream<FieldName> mightHaveConverted(Change change) {
    Stream<FieldName> asked =
        byFunction.stream()
            .map(FieldName.WHOLE::child)
            .filter(field -> isBlank(Fields.get(change.before(), field)));
    Stream<FieldName> writtenToo =
        written.stream()
            .filter(this::mayBeRead)
            .flatMap(
                field -> {
                  Value old = Fields.get(change.before(), field);
                  return isReadByName(field) && (old == null || !Values.isMap(old))
                      ? Stream.of(field)
                      : blanksIn(field, old);
                });
    return Stream.concat(asked, writtenToo);
  }

  private boolean mayBeRead(FieldName field) {
    return readsAll || isReadByName(field);
  }

  boolean isReadByName(FieldName field) {
    return byFunction.contains(field.segments().get(0));
  }

  private static Stream<FieldName> blanksIn(FieldName field, @Nullable Value value) {
    if (value == null) {
      return Stream.empty();
    }
    return isBlank(value)
        ? Stream.of(field)
        : Values.fields(value).entrySet().stream()
            .flatMap(inner -> blanksIn(field.child(inner.getKey()), inner.getValue()));
  }

  private static boolean isBlank(@Nullable Value value) {
    return value == null
        || Values.isNothing(value)
        || (Values.isNumber(value) && Values.asDouble(value) == 0);
  }

  private static <T> void add(Set<T> names, T name) {
    if (!names.contains(name) && names.size() < MOST_NAMES) {
      names.add(name);
    }
  }
}
