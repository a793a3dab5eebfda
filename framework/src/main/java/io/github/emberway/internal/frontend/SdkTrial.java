package io.github.emberway.internal.frontend;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.v1.stub.FirestoreStubSettings;
import com.google.firestore.v1.Document;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.rpc.SdkVersion;
import io.grpc.ManagedChannelProvider;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** Says why the Firestore SDK of this class's loader will not serve. It opens no connection. */
public final class SdkTrial implements Supplier<Optional<String>> {
  @Override
  public Optional<String> get() {
    try {
      SdkVersion.check();
      requireNonNull(FirestoreStubSettings.newBuilder().build());
      requireNonNull(FirestoreOptions.newBuilder());
      requireNonNull(Document.getDescriptor());
      requireNonNull(InProcessServerBuilder.generateName());
      requireNonNull(ManagedChannelProvider.provider());
      return Optional.empty();
    } catch (EmberwayException e) {
      return Optional.of(e.getMessage());
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.of(SdkVersion.mismatch(e).getMessage());
    }
  }
}
