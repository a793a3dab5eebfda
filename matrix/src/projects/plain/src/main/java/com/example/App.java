package com.example;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import io.github.emberway.Emberway;
import io.github.emberway.traverse.Traverser;

/** Takes a project and an emulator's host. Plans, migrates, undoes, and migrates again. */
public final class App {
  private App() {}

  public static void main(String[] arguments) throws Exception {
    try (Firestore db =
        FirestoreOptions.newBuilder()
            .setProjectId(arguments[0])
            .setEmulatorHost(arguments[1])
            .setCredentials(new FirestoreOptions.EmulatorCredentials())
            .build()
            .getService()) {
      Emberway emberway = Emberway.configure().firestore(db).load();
      System.out.println(emberway.plan().toJson());
      emberway.migrate();
      System.out.println(Emberway.configure().firestore(db).target("0").load().undo().toText());
      System.out.println(emberway.migrate().toText());
      Traverser.of(db.collection("users"))
          .traverseEach(user -> System.out.println("Met " + user.get("key")));
    }
  }
}
