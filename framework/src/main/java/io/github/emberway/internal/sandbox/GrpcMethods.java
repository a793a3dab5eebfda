package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.BatchWriteRequest;
import com.google.firestore.v1.BatchWriteResponse;
import com.google.firestore.v1.BeginTransactionRequest;
import com.google.firestore.v1.BeginTransactionResponse;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.ListCollectionIdsResponse;
import com.google.firestore.v1.ListDocumentsRequest;
import com.google.firestore.v1.ListDocumentsResponse;
import com.google.firestore.v1.RollbackRequest;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.RunAggregationQueryResponse;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoUtils;

/** Describes the calls of Firestore's gRPC service, for which the SDK ships no server stubs. */
public final class GrpcMethods {
  public static final String SERVICE = "google.firestore.v1.Firestore";

  public static final MethodDescriptor<CommitRequest, CommitResponse> COMMIT =
      unary("Commit", CommitRequest.getDefaultInstance(), CommitResponse.getDefaultInstance());
  public static final MethodDescriptor<BatchWriteRequest, BatchWriteResponse> BATCH_WRITE =
      unary(
          "BatchWrite",
          BatchWriteRequest.getDefaultInstance(),
          BatchWriteResponse.getDefaultInstance());
  public static final MethodDescriptor<BeginTransactionRequest, BeginTransactionResponse> BEGIN =
      unary(
          "BeginTransaction",
          BeginTransactionRequest.getDefaultInstance(),
          BeginTransactionResponse.getDefaultInstance());
  public static final MethodDescriptor<RollbackRequest, Empty> ROLLBACK =
      unary("Rollback", RollbackRequest.getDefaultInstance(), Empty.getDefaultInstance());
  public static final MethodDescriptor<ListDocumentsRequest, ListDocumentsResponse> LIST_DOCUMENTS =
      unary(
          "ListDocuments",
          ListDocumentsRequest.getDefaultInstance(),
          ListDocumentsResponse.getDefaultInstance());
  public static final MethodDescriptor<ListCollectionIdsRequest, ListCollectionIdsResponse>
      LIST_COLLECTIONS =
          unary(
              "ListCollectionIds",
              ListCollectionIdsRequest.getDefaultInstance(),
              ListCollectionIdsResponse.getDefaultInstance());
  public static final MethodDescriptor<BatchGetDocumentsRequest, BatchGetDocumentsResponse> GET =
      streaming(
          "BatchGetDocuments",
          BatchGetDocumentsRequest.getDefaultInstance(),
          BatchGetDocumentsResponse.getDefaultInstance());
  public static final MethodDescriptor<RunQueryRequest, RunQueryResponse> QUERY =
      streaming(
          "RunQuery", RunQueryRequest.getDefaultInstance(), RunQueryResponse.getDefaultInstance());
  public static final MethodDescriptor<RunAggregationQueryRequest, RunAggregationQueryResponse>
      AGGREGATE =
          streaming(
              "RunAggregationQuery",
              RunAggregationQueryRequest.getDefaultInstance(),
              RunAggregationQueryResponse.getDefaultInstance());

  private GrpcMethods() {}

  private static <Q extends Message, R extends Message> MethodDescriptor<Q, R> unary(
      String name, Q request, R response) {
    return MethodDescriptor.newBuilder(
            ProtoUtils.marshaller(request), ProtoUtils.marshaller(response))
        .setType(MethodDescriptor.MethodType.UNARY)
        .setFullMethodName(MethodDescriptor.generateFullMethodName(SERVICE, name))
        .build();
  }

  private static <Q extends Message, R extends Message> MethodDescriptor<Q, R> streaming(
      String name, Q request, R response) {
    return unary(name, request, response).toBuilder()
        .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
        .build();
  }
}
