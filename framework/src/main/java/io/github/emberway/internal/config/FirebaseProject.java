package io.github.emberway.internal.config;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads the files of the Firebase CLI, in a folder or above it. */
public final class FirebaseProject {
  private static final String DEFAULT_PORT = "8080";

  private final Path folder;

  public FirebaseProject(Path folder) {
    this.folder = folder;
  }

  /** The project ids of .firebaserc, by their aliases. */
  public Map<String, String> aliases() {
    JsonObject projects = object(read(".firebaserc"), "projects");
    Map<String, String> aliases = new TreeMap<>();
    projects
        .keySet()
        .forEach(alias -> text(projects, alias).ifPresent(id -> aliases.put(alias, id)));
    return aliases;
  }

  /** The "host:port" of the Firestore emulator in firebase.json. */
  public Optional<String> emulator() {
    JsonObject emulators = object(read("firebase.json"), "emulators");
    if (!emulators.has("firestore")) {
      return Optional.empty();
    }
    JsonObject firestore = object(emulators, "firestore");
    String host =
        text(firestore, "host")
            .filter(name -> !Set.of("0.0.0.0", "::").contains(name))
            .orElse("127.0.0.1");
    return Optional.of(
        (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
            + ":"
            + text(firestore, "port").orElse(DEFAULT_PORT));
  }

  /** The named database that firebase.json deploys to, if there is just one. */
  public Optional<String> databaseId() {
    JsonElement firestore = read("firebase.json").get("firestore");
    JsonElement one =
        firestore instanceof JsonArray list && list.size() == 1 ? list.get(0) : firestore;
    return one instanceof JsonObject settings
        ? text(settings, "database").filter(id -> !id.equals("(default)"))
        : Optional.empty();
  }

  private JsonObject read(String name) {
    Path file = FoldersAbove.find(folder, name).orElse(null);
    try {
      return file != null
              && JsonParser.parseString(
                      SourceText.decode(ByteBuffer.wrap(Files.readAllBytes(file))))
                  instanceof JsonObject all
          ? all
          : new JsonObject();
    } catch (IOException | JsonParseException | SourceText.NotTextException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(file + " cannot be read as JSON. Correct it, and run again."),
          e);
    }
  }

  private static JsonObject object(JsonObject parent, String key) {
    return parent.get(key) instanceof JsonObject inner ? inner : new JsonObject();
  }

  private static Optional<String> text(JsonObject parent, String key) {
    return parent.get(key) instanceof JsonPrimitive value
        ? Optional.of(value.getAsString())
        : Optional.empty();
  }
}
