package io.github.emberway.internal.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.auth.Credentials;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.ServiceAccountCredentials;
import java.security.KeyPairGenerator;
import org.junit.jupiter.api.Test;

class SetupChecksTest {
  @Test
  void aServiceAccountIsNamedAndItsKeyIsNot() throws Exception {
    Credentials account =
        ServiceAccountCredentials.newBuilder()
            .setClientEmail("deploy@demo-p.example")
            .setPrivateKeyId("secret")
            .setPrivateKey(KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate())
            .build();

    assertThat(SetupChecks.identity(account))
        .isEqualTo(Finding.passed("identity", "The service account deploy@demo-p.example."));
  }

  @Test
  void aTokenIsNotShown() {
    assertThat(SetupChecks.identity(GoogleCredentials.create(new AccessToken("secret", null))))
        .isEqualTo(
            Finding.passed(
                "identity", "Credentials that name no account, of the kind GoogleCredentials."));
  }
}
