package io.github.emberway.internal.export;

import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.util.StringJoiner;

/**
 * The name of a document, as an export has it in a key or in a reference.
 *
 * @param root the "projects/P/databases/D/documents" of its own database
 */
record ExportedName(String root, String path) {
  private static final int APP = 13;
  private static final int PATH = 14;
  private static final int NAMESPACE = 20;
  private static final int DATABASE = 23;

  String full() {
    return root + "/" + path;
  }

  static ExportedName ofKey(ProtoFields key) throws IOException {
    return read(key, true);
  }

  static ExportedName ofReference(ProtoFields reference) throws IOException {
    return read(reference, false);
  }

  private static ExportedName read(ProtoFields name, boolean isKey) throws IOException {
    String app = "";
    String database = "";
    StringJoiner path = new StringJoiner("/");
    while (name.next()) {
      switch (name.number()) {
        case APP -> app = name.text();
        case DATABASE -> database = name.text();
        case PATH -> {
          if (isKey) {
            for (ProtoFields levels = name.message(); levels.next(); ) {
              path.add(level(levels.group(), 2));
            }
          } else {
            path.add(level(name.group(), 15));
          }
        }
        case NAMESPACE -> {
          if (!name.text().isEmpty()) {
            throw new IOException("it names a namespace, which only Datastore mode has");
          }
        }
        default -> throw new IOException("a name has the unknown part " + name.number());
      }
    }
    String project = app.substring(app.indexOf('~') + 1);
    if (path.length() == 0 || project.isEmpty() || (project + database).contains("/")) {
      throw new IOException("a name is not complete");
    }
    return new ExportedName(
        Names.root(project, database.isEmpty() ? "(default)" : database), path.toString());
  }

  /** A collection, a numeric id and an id have three field numbers in a row, from {@code first}. */
  private static String level(ProtoFields level, int first) throws IOException {
    String collection = "";
    String id = "";
    while (level.next()) {
      switch (level.number() - first) {
        case 0 -> collection = level.text();
        case 1 -> id = "__id" + level.integer() + "__";
        case 2 -> id = level.text();
        default -> throw new IOException("a name has the unknown part " + level.number());
      }
    }
    if (collection.isEmpty() || id.isEmpty() || collection.contains("/") || id.contains("/")) {
      throw new IOException("a name has an id that Firestore does not allow");
    }
    return collection + "/" + id;
  }
}
