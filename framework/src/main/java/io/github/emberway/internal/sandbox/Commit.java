package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.firestore.v1.WriteResult;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out what one commit does, and refuses it as Firestore would. */
final class Commit {
  private final List<Write> writes;
  private final List<WriteResult> results = new ArrayList<>();

  Commit(List<Write> writes) {
    this.writes = writes;
  }

  List<WriteResult> results() {
    return results;
  }

  /** The documents to store. */
  Collection<Document> apply(Snapshot before) {
    writes.forEach(write -> Limits.checkFields(write.getUpdate().getFieldsMap(), 0));
    Map<String, Document> changed = new LinkedHashMap<>();
    for (Write write : writes) {
      if (write.hasTransform()) {
        throw new UnsupportedOperationException("a write that is only a transform");
      }
      String name = Writes.name(write);
      Names.document(Names.relative(name));
      Document current = changed.containsKey(name) ? changed.get(name) : before.get(name);
      check(write.getCurrentDocument(), current);
      if (write.hasDelete()) {
        changed.put(name, Writes.absent(name));
        results.add(WriteResult.getDefaultInstance());
      } else {
        changed.put(name, update(current, write, before.time()));
      }
    }
    return changed.values();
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
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      Value value = Fields.get(fields, FieldName.parse(transform.getFieldPath()));
      result.addTransformResults(value == null || value.hasArrayValue() ? Values.NULL : value);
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
