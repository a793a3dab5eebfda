package com.example;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.firestore.Firestore;
import com.google.firebase.FirebaseApp;
import com.google.firebase.FirebaseOptions;
import com.google.firebase.cloud.FirestoreClient;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Starts, prints what its own Actuator answers, and ends. */
@SpringBootApplication
public class App {
  @Bean
  Firestore firestore(@Value("${project}") String project) {
    GoogleCredentials none = GoogleCredentials.create(new AccessToken("owner", null));
    return FirestoreClient.getFirestore(
        FirebaseApp.initializeApp(
            FirebaseOptions.builder().setProjectId(project).setCredentials(none).build()));
  }

  /** A migration that is a bean, and takes another. */
  @Component
  record V4__Bean(Firestore firestore) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context
          .query(firestore.collection("log"))
          .updateWithDerivedData(log -> Map.of("seen", log.get("seen") + "4"));
    }
  }

  public static void main(String[] arguments) throws Exception {
    try (ConfigurableApplicationContext context = SpringApplication.run(App.class, arguments)) {
      for (String endpoint : List.of("health", "emberway")) {
        URI uri =
            URI.create(
                "http://127.0.0.1:"
                    + context.getEnvironment().getProperty("local.server.port")
                    + "/actuator/"
                    + endpoint);
        System.out.println(
            HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                .body());
      }
    }
    System.exit(0);
  }
}
