package io.github.emberway.benchmarks;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Steps that write other documents, beside a plain update. All documents have four short fields.
 */
enum LanguageJob {
  UPDATE("A plain update", "collection: users, update: {active: true}", "users", "active"),
  FILE(
      "A CSV file",
      "file: rows.csv, write: {path: \"'towns/' + row.id\", data: {name: row.name, zip: row.zip,"
          + " people: int(row.people), kind: row.kind}}",
      "towns",
      "people"),
  FAN_OUT(
      "A fan-out, 100 from each",
      "collection: users, write: {forEach: doc.keys, path: \"path + '/keys/' + item.zip\", data:"
          + " item}",
      "keys",
      "people"),
  TREES_COPIED(
      "Trees of 100, copied",
      "collection: users, copyTo: \"'teams/' + id\", recursive: true",
      "teams",
      "people"),
  TREES_MOVED(
      "Trees of 100, moved",
      "collection: users, moveTo: \"'teams/' + id\", recursive: true",
      "teams",
      "people"),
  ONE_TREE(
      "One tree, moved",
      "collection: users, moveTo: \"'teams/' + id\", recursive: true",
      "teams",
      "people");

  private static final int EACH = 100;

  private final String title;
  private final String step;
  private final String collection;
  private final String field;

  LanguageJob(String title, String step, String collection, String field) {
    this.title = title;
    this.step = step;
    this.collection = collection;
    this.field = field;
  }

  String title() {
    return title;
  }

  Measurement measure(int size) throws IOException, InterruptedException {
    Path folder = Programs.folder(name());
    List<String> command = Programs.emberway("migrate", folder, "steps: [{" + step + "}]");
    if (this == FILE) {
      Files.write(
          folder.resolve("rows.csv"),
          Stream.concat(
                  Stream.of("id,name,zip,people,kind"),
                  IntStream.range(0, size)
                      .mapToObj(
                          i ->
                              String.format(
                                  Locale.ROOT,
                                  "%s,Town number %d,%07d,%d,harbour",
                                  Names.id(Users.AUTO_IDS.path(i)),
                                  i,
                                  i,
                                  i)))
              .toList());
    }
    int loaded = this == FILE ? 0 : this == FAN_OUT ? size / EACH : size;
    try (Database database = new Database(this::path, size, loaded, this::fields)) {
      Measurement measurement = Measurement.of(database, command);
      database.check(collection, field);
      return measurement;
    }
  }

  private String path(int number) {
    int treeSize =
        this == ONE_TREE
            ? Integer.MAX_VALUE
            : this == TREES_COPIED || this == TREES_MOVED ? EACH : 1;
    String root = Users.AUTO_IDS.path(number / treeSize);
    return number % treeSize == 0 ? root : root + "/posts/" + Names.id(Users.AUTO_IDS.path(number));
  }

  private Map<String, Value> fields(int number) {
    return this == FAN_OUT
        ? Map.of(
            "keys",
            Values.array(IntStream.range(0, EACH).mapToObj(i -> Values.map(town(i))).toList()))
        : town(number);
  }

  private static Map<String, Value> town(int number) {
    return Map.of(
        "name",
        Values.of("Town number " + number),
        "zip",
        Values.of(Integer.toString(number)),
        "people",
        Values.of(number),
        "kind",
        Values.of("harbour"));
  }
}
