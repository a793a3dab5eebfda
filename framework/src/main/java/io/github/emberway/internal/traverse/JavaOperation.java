package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.collect.Maps;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.javacheck.JavaWrite;
import io.github.emberway.internal.javacheck.WriteDoubts;
import io.github.emberway.internal.operation.RemoveOperation;
import io.github.emberway.internal.operation.RenameOperation;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.OnConflict;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of the migrator's operations.
 *
 * @param shape its name and the fields that it is known to write, for the fingerprint
 * @param fields all that it reads and writes, or null if it needs the whole document
 * @param origins null where the code decides
 * @param constants the values that it writes to every document
 */
record JavaOperation(
    List<String> shape,
    @Nullable Collection<FieldName> fields,
    @Nullable FieldOrigins origins,
    boolean createsDocuments,
    Value constants,
    Body body) {
  JavaOperation(
      List<String> shape,
      @Nullable Collection<FieldName> fields,
      @Nullable FieldOrigins origins,
      boolean createsDocuments,
      Body body) {
    this(shape, fields, origins, createsDocuments, Values.NULL, body);
  }

  /** What it does to one document. */
  interface Body {
    Draft apply(Draft draft, Supplier<QueryDocumentSnapshot> snapshot, WriteDoubts doubts);
  }

  static JavaOperation constant(String name, @Nullable JavaWrite given) {
    Write write = given == null ? null : given.encoded();
    List<FieldName> fields =
        write == null
            ? List.of()
            : Stream.of(
                    write.getUpdateMask().getFieldPathsList().stream(),
                    write.getUpdateTransformsList().stream().map(FieldTransform::getFieldPath))
                .flatMap(paths -> paths)
                .map(FieldName::parse)
                .toList();
    return new JavaOperation(
        shape(name, fields.stream().map(FieldName::toString)),
        write == null || write.hasUpdateMask() ? fields : null,
        FieldOrigins.NONE,
        false,
        write == null ? Values.NULL : constants(write),
        (draft, snapshot, doubts) -> apply(draft, given, false, doubts));
  }

  static JavaOperation derived(
      String name, Function<QueryDocumentSnapshot, Optional<JavaWrite>> write) {
    return new JavaOperation(
        List.of(name),
        null,
        null,
        false,
        (draft, snapshot, doubts) ->
            apply(draft, write.apply(snapshot.get()).orElse(null), true, doubts));
  }

  static JavaOperation rename(Map<?, ?> oldToNew, OnConflict onConflict) {
    List<FieldName> from = oldToNew.keySet().stream().map(ArgumentChecks::field).toList();
    List<FieldName> to = oldToNew.values().stream().map(ArgumentChecks::field).toList();
    ArgumentChecks.apart(from);
    ArgumentChecks.apart(to);
    Map<FieldName, FieldName> targets = new TreeMap<>();
    IntStream.range(0, from.size()).forEach(i -> targets.put(from.get(i), to.get(i)));
    return new JavaOperation(
        shape(
            "rename",
            targets.entrySet().stream().map(one -> one.getKey() + " to " + one.getValue())),
        Stream.concat(from.stream(), to.stream()).toList(),
        new FieldOrigins(Maps.toMap(to, name -> Set.of(from.get(to.indexOf(name))))),
        false,
        (draft, snapshot, doubts) -> RenameOperation.apply(draft, targets, onConflict));
  }

  static JavaOperation remove(Collection<?> keys) {
    List<FieldName> fields = keys.stream().map(ArgumentChecks::field).toList();
    return new JavaOperation(
        shape("remove", fields.stream().map(FieldName::toString)),
        fields,
        FieldOrigins.NONE,
        false,
        (draft, snapshot, doubts) -> RemoveOperation.apply(draft, fields));
  }

  static JavaOperation delete() {
    return new JavaOperation(
        List.of("delete"),
        List.of(),
        FieldOrigins.NONE,
        false,
        (draft, snapshot, doubts) -> draft.delete());
  }

  static JavaOperation send(
      boolean move,
      Function<? super QueryDocumentSnapshot, ? extends @Nullable DocumentReference> target,
      OnConflict onConflict) {
    return new JavaOperation(
        List.of(move ? "moveTo" : "copyTo"),
        null,
        FieldOrigins.NONE,
        true,
        (draft, snapshot, doubts) -> {
          DocumentReference reference = target.apply(snapshot.get());
          if (reference == null) {
            return draft;
          }
          String name =
              RpcClient.root(reference.getFirestore())
                  + "/"
                  + Limits.checkPath(Names.document(reference.getPath()));
          return move ? draft.moveTo(name, onConflict) : draft.copyTo(name, onConflict);
        });
  }

  boolean writesConstants() {
    return shape.get(0).equals("update") || shape.get(0).startsWith("set ");
  }

  boolean deletesDocuments() {
    return Set.of("delete", "moveTo").contains(shape.get(0));
  }

  private static Value constants(Write write) {
    Map<String, Value> byPath = new TreeMap<>(write.getUpdate().getFieldsMap());
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      byPath.put(
          "/" + transform.getFieldPath(),
          transform.hasIncrement()
              ? transform.getIncrement()
              : Values.array(
                  transform.hasRemoveAllFromArray()
                      ? transform.getRemoveAllFromArray().getValuesList()
                      : transform.getAppendMissingElements().getValuesList()));
    }
    return Values.map(byPath);
  }

  private static List<String> shape(String name, Stream<String> fields) {
    return Stream.concat(Stream.of(name), fields.sorted()).toList();
  }

  private static Draft apply(
      Draft draft, @Nullable JavaWrite write, boolean isComputed, WriteDoubts doubts) {
    if (write == null) {
      return draft;
    }
    doubts.see(draft.read(), write, isComputed);
    return SdkWrites.apply(draft, write.encoded());
  }
}
