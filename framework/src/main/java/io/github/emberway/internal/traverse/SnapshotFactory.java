package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.base.Throwables;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.protobuf.Timestamp;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Page;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the SDK's snapshots from raw documents.
 *
 * <p>The SDK has no public way to do that. Replaying documents through a second client would be
 * one, but references read from such snapshots would not equal those of the user's own client.
 */
final class SnapshotFactory {
  private final MethodHandle factory;
  private final @Nullable MethodHandle constructor;

  SnapshotFactory(Firestore client) {
    try {
      Method method =
          Stream.of(QueryDocumentSnapshot.class.getDeclaredMethods())
              .filter(one -> one.getName().equals("fromDocument") && one.getParameterCount() == 3)
              .findFirst()
              .orElseThrow(NoSuchMethodException::new);
      method.setAccessible(true);
      factory = MethodHandles.lookup().unreflect(method).bindTo(client);
      constructor = constructor(method.getParameterTypes()[0], client);
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "This version of the Firestore SDK does not work with Emberway's migrator and traverser."
              + " Use the one that emberway-core asks for.",
          e);
    }
  }

  /** Null for an SDK that has another one. Only a warning depends on it. */
  private static @Nullable MethodHandle constructor(Class<?> context, Firestore client) {
    Class<?> time = com.google.cloud.Timestamp.class;
    try {
      Constructor<QueryDocumentSnapshot> declared =
          QueryDocumentSnapshot.class.getDeclaredConstructor(
              context, DocumentReference.class, Map.class, time, time, time);
      declared.setAccessible(true);
      return MethodHandles.lookup().unreflectConstructor(declared).bindTo(client);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  QueryDocumentSnapshot of(Document document, Timestamp readTime) {
    try {
      return (QueryDocumentSnapshot)
          factory.invokeExact(com.google.cloud.Timestamp.fromProto(readTime), document);
    } catch (Throwable e) {
      Throwables.throwIfUnchecked(e);
      throw new IllegalStateException(e);
    }
  }

  /** A copy that reads its fields from this very map, if the SDK allows that. */
  QueryDocumentSnapshot backedBy(QueryDocumentSnapshot snapshot, Map<String, Value> fields) {
    if (constructor == null) {
      return snapshot;
    }
    try {
      return (QueryDocumentSnapshot)
          constructor.invokeExact(
              snapshot.getReference(),
              fields,
              snapshot.getReadTime(),
              snapshot.getUpdateTime(),
              snapshot.getCreateTime());
    } catch (Throwable e) {
      Throwables.throwIfUnchecked(e);
      throw new IllegalStateException(e);
    }
  }

  List<QueryDocumentSnapshot> of(Page page) {
    return page.documents().stream().map(document -> of(document, page.readTime())).toList();
  }
}
