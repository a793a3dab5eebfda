package io.github.emberway.internal.traverse;

import static java.util.Objects.requireNonNull;

import com.google.api.core.ApiFuture;
import com.google.api.core.ApiFutures;
import com.google.api.gax.rpc.ApiCallContext;
import com.google.api.gax.rpc.UnaryCallable;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.SetOptions;
import com.google.cloud.firestore.WriteBatch;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.javacheck.JavaWrite;
import io.github.emberway.internal.rpc.LocalClients;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.SetMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets the SDK encode users' maps, POJOs and sentinels, so that they mean just what they do there.
 * It commits to a client that goes nowhere, and takes the write that would have been sent.
 */
final class SdkWrites {
  private final Map<Thread, Write> captured = new ConcurrentHashMap<>();
  private final Firestore encoder;
  private final DocumentReference anywhere;

  SdkWrites() {
    UnaryCallable<CommitRequest, CommitResponse> capture =
        new UnaryCallable<>() {
          @Override
          public ApiFuture<CommitResponse> futureCall(
              CommitRequest request, ApiCallContext context) {
            captured.put(Thread.currentThread(), request.getWrites(0));
            return ApiFutures.immediateFuture(CommitResponse.getDefaultInstance());
          }
        };
    this.encoder =
        LocalClients.answeredBy(
            "demo-encoder",
            "(default)",
            "nowhere",
            DatabaseAdmin.NONE,
            (proxy, method, arguments) -> capture);
    this.anywhere = encoder.document("any/where");
  }

  /** Null if there are no fields. */
  @Nullable JavaWrite update(Map<?, ?> fields) {
    // The SDK finds the sentinels within a POJO only in an update's first value, so each such value
    // gets an update of its own.
    List<Map.Entry<?, ?>> plain = new ArrayList<>();
    List<Write> parts = new ArrayList<>();
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      if (isPlain(field.getValue())) {
        plain.add(field);
      } else {
        parts.add(update(List.of(field)));
      }
    }
    if (!plain.isEmpty()) {
      parts.add(update(plain));
    }
    if (parts.size() > 1) {
      ArgumentChecks.apart(fields.keySet().stream().map(ArgumentChecks::field).toList());
    }
    return parts.stream()
        .reduce(SdkWrites::join)
        .map(all -> new JavaWrite(fields, all))
        .orElse(null);
  }

  private Write update(List<Map.Entry<?, ?>> fields) {
    List<@Nullable Object> pairs = new ArrayList<>();
    for (Map.Entry<?, ?> field : fields) {
      pairs.add(
          FieldPath.of(ArgumentChecks.field(field.getKey()).segments().toArray(String[]::new)));
      pairs.add(field.getValue());
    }
    return capture(
        encoder
            .batch()
            .update(
                anywhere,
                (FieldPath) requireNonNull(pairs.get(0)),
                pairs.get(1),
                pairs.subList(2, pairs.size()).toArray()));
  }

  private static boolean isPlain(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.values().stream().allMatch(SdkWrites::isPlain);
    }
    if (value instanceof List<?> list) {
      return list.stream().allMatch(SdkWrites::isPlain);
    }
    return value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof FieldValue;
  }

  /** Two updates of different fields, as one. */
  private static Write join(Write first, Write second) {
    Write.Builder both = first.toBuilder().addAllUpdateTransforms(second.getUpdateTransformsList());
    both.getUpdateMaskBuilder().addAllFieldPaths(second.getUpdateMask().getFieldPathsList());
    both.getUpdateBuilder()
        .putAllFields(Writes.applyMask(first.getUpdate().getFieldsMap(), second));
    return both.build();
  }

  JavaWrite set(Object data, SetMode mode) {
    WriteBatch batch = encoder.batch();
    return new JavaWrite(
        data,
        capture(
            mode == SetMode.MERGE
                ? batch.set(anywhere, data, SetOptions.merge())
                : batch.set(anywhere, data)));
  }

  /** Applies an encoded write, but refuses to replace a value that lies on the way to a field. */
  static Draft apply(Draft draft, Write write) {
    write.getUpdateMask().getFieldPathsList().stream()
        .map(FieldName::parse)
        .filter(name -> Fields.get(write.getUpdate().getFieldsMap(), name) != null)
        .forEach(name -> Fields.checkWayTo(draft.fields(), name));
    Map<String, Value> masked = Writes.applyMask(draft.fields(), write);
    write
        .getUpdateTransformsList()
        .forEach(transform -> Fields.checkWayTo(masked, FieldName.parse(transform.getFieldPath())));
    return draft.withFields(Writes.apply(draft.fields(), write, Transforms.SERVER_TIMESTAMP));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The write is captured before commit returns.
  private Write capture(WriteBatch batch) {
    batch.commit();
    return Writes.toMicros(requireNonNull(captured.remove(Thread.currentThread())));
  }
}
