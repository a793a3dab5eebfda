package com.example;

import com.google.api.gax.core.CredentialsProvider;
import com.google.api.gax.core.NoCredentialsProvider;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Takes a project and an emulator's host. Spring Cloud GCP makes the client. */
@SpringBootApplication
public class App {
  @Bean
  CredentialsProvider credentials() {
    return NoCredentialsProvider.create();
  }

  public static void main(String[] arguments) {
    System.exit(
        SpringApplication.exit(
            SpringApplication.run(
                App.class,
                "--spring.cloud.gcp.project-id=" + arguments[0],
                "--spring.cloud.gcp.firestore.project-id=" + arguments[0],
                "--spring.cloud.gcp.firestore.emulator.enabled=true",
                "--spring.cloud.gcp.firestore.host-port=" + arguments[1])));
  }
}
