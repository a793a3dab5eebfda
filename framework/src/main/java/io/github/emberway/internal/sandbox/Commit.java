package io.github.emberway.internal.sandbox;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.firestore.v1.WriteResult;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.model.CommitLimits;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what one commit does, and refuses it as Firestore would. */
final class Commit {
  /** No document that a write of this size leaves has too many index entries, if it had no more. */
  private static final int SMALL_BYTES_UNDER_LIMITS = 1_400;

  private final List<Write> writes;
  private final boolean inFull;
  private final @Nullable CommitLimits limits;
  private final List<Store.Revision> revisions = new ArrayList<>();
  private final List<WriteResult> results = new ArrayList<>();

  /** {@code inFull} asks for whole documents in the revisions. */
  Commit(List<Write> writes, ServiceModel model, boolean inFull) {
    this.inFull = inFull;
    this.writes = writes;
    this.limits = model.rules().isEmpty() ? null : new CommitLimits(model);
  }

  List<WriteResult> results() {
    return results;
  }

  /** One for each write, once it has been applied. */
  List<Store.Revision> revisions() {
    return revisions;
  }

  List<String> names() {
    return writes.stream().map(Writes::name).toList();
  }

  List<Store.Revision> apply(DatabaseView before, Timestamp time) {
    for (Write write : writes) {
      if (write.hasTransform()) {
        throw new UnsupportedOperationException("a write that is only a transform");
      }
      Names.document(Names.relative(Writes.name(write)));
      Limits.checkFields(write.getUpdate().getFieldsMap(), 0);
    }
    Map<String, PartlyParsedDocument> latest = new HashMap<>();
    read(before).forEach(document -> latest.put(document.head().getName(), document));
    for (Write write : writes) {
      PartlyParsedDocument stored = requireNonNull(latest.get(Writes.name(write)));
      Document current = stored.head();
      check(write.getCurrentDocument(), current);
      if (write.hasDelete()) {
        results.add(WriteResult.getDefaultInstance());
      }
      PartlyParsedDocument next =
          write.hasDelete()
              ? PartlyParsedDocument.whole(Writes.absent(current.getName()))
              : new PartlyParsedDocument(update(current, write, time), stored.rest());
      if (limits != null) {
        limits.add(write, current, next.head());
      }
      latest.put(current.getName(), next);
      revisions.add(new Store.Revision(current, next));
    }
    return revisions;
  }

  /**
   * Only the fields that the writes touch, unless one replaces a document or may make it too large.
   */
  private Stream<PartlyParsedDocument> read(DatabaseView before) {
    List<String> names = names();
    int small = limits == null ? PartlyParsedDocument.SMALL_BYTES : SMALL_BYTES_UNDER_LIMITS;
    if (inFull
        || Set.copyOf(names).size() < names.size()
        || writes.stream()
            .anyMatch(
                write ->
                    write.hasUpdate()
                        ? !write.hasUpdateMask() || write.getSerializedSize() > small
                        : limits != null)) {
      return before.get(names).map(PartlyParsedDocument::whole);
    }
    Set<String> paths = new HashSet<>();
    for (Write write : writes) {
      paths.addAll(write.getUpdateMask().getFieldPathsList());
      write.getUpdateTransformsList().forEach(transform -> paths.add(transform.getFieldPath()));
    }
    return before.open(
        names, PartlyParsedDocument.tops(paths.stream().map(FieldName::parse)), small);
  }

  private Document update(Document current, Write write, Timestamp time) {
    Value serverTime = Values.of(Values.instant(time).truncatedTo(ChronoUnit.MILLIS));
    Map<String, Value> fields =
        Writes.apply(current.getFieldsMap(), Writes.toMicros(write), serverTime);
    Limits.checkDocument(current.getName(), fields);
    Document next = current;
    if (!Writes.exists(current) || !fields.equals(current.getFieldsMap())) {
      next =
          Document.newBuilder()
              .setName(current.getName())
              .putAllFields(fields)
              .setCreateTime(Writes.exists(current) ? current.getCreateTime() : time)
              .setUpdateTime(time)
              .build();
    }
    WriteResult.Builder result = WriteResult.newBuilder().setUpdateTime(next.getUpdateTime());
    Map<String, Value> soFar =
        write.getUpdateTransformsCount() == 0
            ? fields
            : Writes.applyMask(current.getFieldsMap(), write);
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      FieldName name = FieldName.parse(transform.getFieldPath());
      Value value = Transforms.apply(transform, Fields.get(soFar, name), serverTime);
      soFar = Fields.force(soFar, name, value);
      result.addTransformResults(value.hasArrayValue() ? Values.NULL : value);
    }
    results.add(result.build());
    return next;
  }

  private static void check(Precondition guard, Document current) {
    Status failure = null;
    if (guard.hasUpdateTime() && !guard.getUpdateTime().equals(current.getUpdateTime())) {
      failure =
          Status.FAILED_PRECONDITION.withDescription(
              "the document was changed or deleted since it was read");
    } else if (guard.hasExists() && guard.getExists() != Writes.exists(current)) {
      failure =
          guard.getExists()
              ? Status.NOT_FOUND.withDescription("no such document: " + current.getName())
              : Status.ALREADY_EXISTS.withDescription("the document exists: " + current.getName());
    }
    if (failure != null) {
      throw failure.asRuntimeException();
    }
  }
}
