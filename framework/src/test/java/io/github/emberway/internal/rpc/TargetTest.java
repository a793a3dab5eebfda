package io.github.emberway.internal.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.gax.grpc.InstantiatingGrpcChannelProvider;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import io.github.emberway.Emberway;
import io.github.emberway.testing.Project;
import io.grpc.ManagedChannelBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where a client that the application has built really goes. */
class TargetTest {
  @RegisterExtension final Project project = new Project();

  /** Spring Cloud GCP's emulator support builds its client in this way. */
  @Test
  void aChannelProviderNamesTheHost() throws Exception {
    Target server = Target.of(project.db().client());
    project.write("V1__a.yaml", "steps: [{documents: {a/b: {n: 1}}}]");
    FirestoreOptions options =
        options()
            .setProjectId(server.projectId())
            .setChannelProvider(
                InstantiatingGrpcChannelProvider.newBuilder()
                    .setEndpoint(server.host())
                    .setChannelConfigurator(ManagedChannelBuilder::usePlaintext)
                    .build())
            .build();

    try (Firestore client = options.getService()) {
      assertThat(Target.of(client)).isEqualTo(server);
      Emberway.configure()
          .firestore(client)
          .locations("filesystem:" + project.folder())
          .load()
          .migrate();
    }

    assertThat(server.isRealService()).isFalse();
    project.assertContents("{a/b: {n: 1}}");
  }

  // These two build options alone, and no client.

  @Test
  void withNoSuchSettingItIsTheRealService() {
    assertThat(Target.of(options().build()))
        .isEqualTo(new Target("demo-target", "(default)", Target.SERVICE_HOST, true));
  }

  @Test
  void aProviderWithNoEndpointIsUnknownAndCountsAsReal() {
    Target target =
        Target.of(
            options()
                .setChannelProvider(InstantiatingGrpcChannelProvider.newBuilder().build())
                .build());

    assertThat(target.isRealService()).isTrue();
    assertThat(target.toString()).endsWith("at an unknown host");
  }

  private static FirestoreOptions.Builder options() {
    return FirestoreOptions.newBuilder()
        .setProjectId("demo-target")
        .setCredentials(new FirestoreOptions.EmulatorCredentials());
  }
}
