package io.github.emberway.benchmarks;

import static java.util.Objects.requireNonNull;

import io.github.emberway.internal.wire.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the parts that are asked for, and prints a table and then each target's figure. */
public final class Benchmarks {
  private static final int FULL = Integer.getInteger("documents", 1_000_000);
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String DERIVE =
      "steps: [{%s: users, derive: {fullName: \"doc.firstName + ' ' + doc.lastName\"}}]";

  private final List<String> findings = new ArrayList<>();
  private final Map<Integer, Measurement> usual = new HashMap<>();

  private Benchmarks() {}

  /** Takes "--quick", or the names of parts, or nothing for all. */
  public static void main(String[] arguments) throws Exception {
    Benchmarks all = new Benchmarks();
    // The server's code is compiled before anyone is timed against it.
    try (Database database = new Database(Users.AUTO_IDS, FULL / 5)) {
      Measurement.of(database, contender("floor"));
    }
    System.out.println(Measurement.HEADING);
    for (String part :
        arguments.length > 0
            ? List.of(arguments)
            : List.of("ids", "scale", "busy", "export", "plan", "startup", "race")) {
      switch (part) {
        case "race", "--quick" -> all.race(part.equals("race"));
        case "emberway" -> all.usual(FULL);
        case "floor" -> migrate("The floor", Users.AUTO_IDS, FULL, contender("floor"));
        case "ids" -> all.ids();
        case "scale" -> all.scale();
        case "busy" -> all.busy();
        case "export" -> read("Export to CSV, -Xmx128m", contender("export"), "rows=" + FULL);
        case "plan" ->
            read(
                "Emberway plan, -Xmx256m",
                emberway("plan", Users.AUTO_IDS),
                String.format(Locale.ROOT, "%,d changed", FULL));
        case "startup" -> all.startup();
        default ->
            throw new IllegalArgumentException(
                "There is no part " + part + ". See benchmarks/run.");
      }
    }
    System.out.println();
    all.findings.forEach(System.out::println);
  }

  private void race(boolean everyone) throws Exception {
    Measurement ours = usual(FULL);
    note(
        "%.2f%% billed operations beyond one read and one write for each document",
        100.0 * (ours.reads() + ours.writes() - 2.0 * FULL) / (2.0 * FULL));
    if (everyone) {
      note(
          "%.0f%% of the floor",
          100
              * ours.rate()
              / migrate("The floor", Users.AUTO_IDS, FULL, contender("floor")).rate());
      note(
          "%.1fx BulkWriter's loop",
          ours.rate()
              / migrate("BulkWriter's loop", Users.AUTO_IDS, FULL / 5, contender("bulk")).rate());
      note(
          "%.1fx firewalk at its defaults",
          ours.rate()
              / migrate("firewalk, defaults", Users.AUTO_IDS, FULL / 20, firewalk()).rate());
    }
    note(
        "%.1fx tuned firewalk",
        ours.rate()
            / migrate("firewalk, tuned", Users.AUTO_IDS, FULL, firewalk("500", "25")).rate());
  }

  private void ids() throws Exception {
    double auto = usual(FULL / 2).rate();
    for (Users users : EnumSet.complementOf(EnumSet.of(Users.AUTO_IDS))) {
      String kind = users.name().toLowerCase(Locale.ROOT);
      note(
          "%.0f%% of the rate of auto-ids, with " + kind,
          100
              * migrate("Emberway, " + kind, users, FULL / 2, emberway("migrate", users)).rate()
              / auto);
    }
  }

  private void scale() throws Exception {
    note(
        "%.1fx the time for 10x the documents, in the same heap",
        usual(FULL).seconds() / usual(FULL / 10).seconds());
  }

  private void busy() throws Exception {
    double quiet = usual(FULL / 10).rate();
    ScheduledExecutorService application = Executors.newSingleThreadScheduledExecutor();
    try (Database database = new Database(Users.AUTO_IDS, FULL / 10)) {
      Future<?> writing =
          application.scheduleAtFixedRate(
              () -> database.rewrite(database.size() / 10_000), 0, 10, TimeUnit.MILLISECONDS);
      Measurement busy = Measurement.of(database, emberway("migrate", Users.AUTO_IDS));
      if (!writing.cancel(false)) {
        writing.get();
      }
      Threads.finish(application);
      database.check();
      System.out.println(busy.row("Emberway, 1% rewritten each second"));
      note("%.0f%% of the quiet rate beside a busy application", 100 * busy.rate() / quiet);
    }
  }

  private void startup() throws Exception {
    Path classpath = Path.of("benchmarks/target/startup");
    for (int version = 1; version <= 200; version++) {
      write(
          classpath.resolve("db/firestore/V" + version + "__step.yaml"),
          "description: Step "
              + version
              + "\n"
              + "steps:\n"
              + "  - collection: none\n"
              + "    where: has(doc.name)\n"
              + "    derive:\n"
              + "      first: doc.name.split(' ')[0]\n");
    }
    try (Database database = new Database(Users.AUTO_IDS, 1)) {
      long readsBefore =
          Measurement.of(database, contender("startup", classpath.toString())).reads();
      List<Long> millis = new ArrayList<>();
      for (int run = 0; run < 7; run++) {
        millis.add(
            Long.valueOf(
                Measurement.of(database, contender("startup", classpath.toString()))
                    .output()
                    .replaceAll("(?s).*millis=(\\d+).*", "$1")));
      }
      note(
          "%d ms (median of %s) and %d reads added to a start with 200 applied migrations",
          millis.stream().sorted().toList().get(3),
          millis,
          (database.reads() - readsBefore) / 7 - 1);
    }
  }

  private Measurement usual(int size) throws Exception {
    if (!usual.containsKey(size)) {
      usual.put(
          size, migrate("Emberway", Users.AUTO_IDS, size, emberway("migrate", Users.AUTO_IDS)));
    }
    return requireNonNull(usual.get(size));
  }

  private static Measurement migrate(String name, Users users, int size, List<String> command)
      throws Exception {
    try (Database database = new Database(users, size)) {
      Measurement measurement = Measurement.of(database, command);
      database.check();
      System.out.println(measurement.row(name));
      return measurement;
    }
  }

  private static void read(String name, List<String> command, String expected) throws Exception {
    try (Database database = new Database(Users.AUTO_IDS, FULL)) {
      Measurement measurement = Measurement.of(database, command);
      if (!measurement.output().contains(expected) || measurement.writes() > 0) {
        throw new IllegalStateException(
            name + " wrote, or did not report " + expected + ":\n" + measurement.output());
      }
      System.out.println(measurement.row(name));
    }
  }

  private static List<String> emberway(String verb, Users users) throws IOException {
    Path folder = Path.of("benchmarks/target/migrations", users.name());
    write(
        folder.resolve("V1__full_name.yaml"),
        DERIVE.formatted(users == Users.GROUP ? "collectionGroup" : "collection"));
    List<String> command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-Xmx256m",
                "-jar",
                "integrations/cli/target/emberway.jar",
                verb,
                "--locations",
                "filesystem:" + folder));
    Optional.ofNullable(System.getenv("PROFILE_TO"))
        .ifPresent(
            file -> command.add(1, "-XX:StartFlightRecording=settings=profile,filename=" + file));
    return command;
  }

  private static List<String> contender(String... arguments) {
    String heap =
        Map.of("export", "-Xmx128m", "bulk", "-Xmx2g").getOrDefault(arguments[0], "-Xmx256m");
    return Stream.concat(
            Stream.of(
                JAVA,
                heap,
                "-cp",
                System.getProperty("java.class.path"),
                Contenders.class.getName()),
            Stream.of(arguments))
        .toList();
  }

  private static List<String> firewalk(String... arguments) {
    return Stream.concat(
            Stream.of("node", "benchmarks/target/firewalk/migrate.js"), Stream.of(arguments))
        .toList();
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void note(String format, Object... values) {
    findings.add(String.format(Locale.ROOT, format, values));
  }
}
