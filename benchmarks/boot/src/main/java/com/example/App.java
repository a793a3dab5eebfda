package com.example;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Prints how long the starter takes, once the application has made its own first query. */
@SpringBootApplication
public class App {
  @Bean
  Firestore firestore() throws Exception {
    Firestore db =
        FirestoreOptions.newBuilder()
            .setProjectId(System.getenv("EMBERWAY_PROJECT_ID"))
            .setEmulatorHost(System.getenv("FIRESTORE_EMULATOR_HOST"))
            .setCredentials(new FirestoreOptions.EmulatorCredentials())
            .build()
            .getService();
    db.collection("users").limit(1).get().get();
    return db;
  }

  @Bean
  static InstantiationAwareBeanPostProcessor stopwatch() {
    AtomicLong start = new AtomicLong();
    return new InstantiationAwareBeanPostProcessor() {
      @Override
      public Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (name.equals("emberwayStartup")) {
          start.set(System.nanoTime());
        }
        return null;
      }

      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        if (name.equals("emberwayStartup")) {
          System.out.println("millis=" + (System.nanoTime() - start.get()) / 1_000_000);
        }
        return bean;
      }
    };
  }

  public static void main(String[] arguments) {
    SpringApplication.run(App.class, "--server.address=127.0.0.1", "--server.port=0");
    System.exit(0);
  }
}
