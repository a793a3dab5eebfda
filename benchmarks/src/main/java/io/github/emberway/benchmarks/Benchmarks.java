package io.github.emberway.benchmarks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Streams;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.testing.ExportWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs the parts that are asked for, and prints a table and then each target's figure. */
public final class Benchmarks {
  private static final int FULL = Integer.getInteger("documents", 1_000_000);

  /** A shared machine's speed drifts, so close rivals take turns, and each one's median counts. */
  private static final int ROUNDS = 3;

  /** The best settings that the part "firewalk" finds. */
  private static final String TUNED = "500 25";

  /** A migration to time. */
  private record Run(String name, Users users, int size, List<String> command) {
    static Run ours(Users users, int size) throws IOException {
      String ids = users.name().toLowerCase(Locale.ROOT).replace('_', '-');
      return new Run("Emberway, " + ids, users, size, Programs.emberway("migrate", users));
    }

    static Run rival(String name, int size, List<String> command) {
      return new Run(name, Users.AUTO_IDS, size, command);
    }
  }

  private final List<String> findings = new ArrayList<>();

  private Benchmarks() {}

  /** Takes "--quick", or the names of parts, or nothing for all. */
  public static void main(String[] arguments) throws Exception {
    Benchmarks all = new Benchmarks();
    warmUp();
    System.out.println(Measurement.HEADING);
    for (String part :
        arguments.length > 0
            ? List.of(arguments)
            : List.of(
                "startup",
                "boot",
                "ids",
                "scale",
                "busy",
                "export",
                "load",
                "plan",
                "language",
                "race")) {
      switch (part) {
        case "race" -> all.race();
        case "--quick" -> all.quick();
        case "emberway" -> inTurns(1, Run.ours(Users.AUTO_IDS, FULL));
        case "floor" -> inTurns(1, floor());
        case "firewalk" -> tunings();
        case "ids" -> all.ids();
        case "scale" -> all.scale();
        case "busy" -> all.busy();
        case "language" -> all.language();
        case "export" ->
            read("Export to CSV, -Xmx128m", Programs.contender("export"), "rows=" + FULL);
        case "plan" -> all.plan();
        case "load" -> all.load();
        case "startup" -> all.startup("on a plain classpath", Programs.application(200));
        case "boot" -> all.startup("in a Boot jar", Programs.bootApplication(200));
        default ->
            throw new IllegalArgumentException(
                "There is no part " + part + ". See benchmarks/run.");
      }
    }
    System.out.println();
    all.findings.forEach(System.out::println);
  }

  /**
   * Until the server's code is compiled, it takes twice the CPU from whoever is timed. Small
   * batches make enough calls to compile the code that runs once for each.
   */
  private static void warmUp() throws Exception {
    List<String> manyCalls = new ArrayList<>(Programs.emberway("migrate", Users.AUTO_IDS));
    manyCalls.addAll(List.of("--batch-size", "10", "--concurrency", "100"));
    for (Run run :
        List.of(
            tuned(FULL / 50),
            new Run("Small batches", Users.AUTO_IDS, FULL / 5, manyCalls),
            Run.ours(Users.AUTO_IDS, FULL / 2))) {
      try (Database database = new Database(run.users(), run.size())) {
        Measurement.of(database, run.command());
        database.check();
      }
    }
  }

  private void race() throws Exception {
    List<Measurement> close =
        inTurns(
            ROUNDS,
            Run.ours(Users.AUTO_IDS, FULL),
            floor(),
            tuned(FULL / 4),
            Run.rival("firewalk, tuned, whole documents", FULL / 4, Programs.firewalk(TUNED)));
    Measurement ours = close.get(0);
    List<Measurement> slow =
        inTurns(
            1,
            Run.rival("BulkWriter's loop", FULL / 5, Programs.contender("bulk")),
            Run.rival("firewalk, defaults", FULL / 20, Programs.firewalk("")));
    note(
        "%.2f%% billed operations beyond one read and one write for each document",
        100.0 * (ours.reads() + ours.writes() - 2.0 * FULL) / (2.0 * FULL));
    note("%.0f%% of the floor", 100 * ours.rate() / close.get(1).rate());
    note("%.1fx BulkWriter's loop", ours.rate() / slow.get(0).rate());
    note("%.1fx firewalk at its defaults", ours.rate() / slow.get(1).rate());
    note(
        "%.1fx firewalk with tuned settings, reading whole documents",
        ours.rate() / close.get(3).rate());
    note("%.1fx tuned firewalk", ours.rate() / close.get(2).rate());
  }

  /** The range is that of the rounds, in each of which the two ran one after the other. */
  private void quick() throws Exception {
    Run ours = Run.ours(Users.AUTO_IDS, FULL);
    Run peer = tuned(FULL / 2);
    ListMultimap<Run, Measurement> all = measure(ROUNDS, ours, peer);
    medians(all, ours, peer);
    List<Double> ratios =
        Streams.zip(all.get(ours).stream(), all.get(peer).stream(), (a, b) -> a.rate() / b.rate())
            .sorted()
            .toList();
    note(
        "%.1fx tuned firewalk (the median of %d rounds; range %.1fx to %.1fx)",
        ratios.get(ROUNDS / 2), ROUNDS, ratios.get(0), ratios.get(ROUNDS - 1));
  }

  private void plan() throws Exception {
    Measurement plan =
        read(
            "Emberway plan, -Xmx256m",
            Programs.emberway("plan", Users.AUTO_IDS),
            String.format(Locale.ROOT, "%,d changed", FULL));
    note(
        "%.0f%% of migrate's rate for a plan",
        100 * plan.rate() / inTurns(1, Run.ours(Users.AUTO_IDS, FULL)).get(0).rate());
  }

  /** The time includes the start of the JVM, and a count of what was loaded. */
  private void load() throws Exception {
    Path folder = Path.of("benchmarks/target/export");
    Path file = folder.resolve("filled.db");
    for (int size : List.of(FULL / 4, FULL)) {
      new ExportWriter(folder)
          .part(
              "all_kinds",
              List.of(
                  IntStream.range(0, size)
                      .mapToObj(i -> ExportWriter.document(Users.AUTO_IDS.path(i), Users.fields(i)))
                      .iterator()));
      for (boolean fills : List.of(false, true)) {
        try (Database none = new Database(Users.AUTO_IDS::path, size, 0, Users::fields)) {
          Files.deleteIfExists(file);
          List<String> command = new ArrayList<>(Programs.emberway("inspect", Users.AUTO_IDS));
          command.addAll(List.of("--from-export", folder.toString()));
          command.addAll(fills ? List.of("--embedded", file.toString()) : List.of());
          Measurement one = Measurement.of(none, command);
          if (!one.output()
              .matches("(?s).*users +" + String.format(Locale.ROOT, "%,d", size) + "\n.*")) {
            throw new IllegalStateException("Not all were loaded:\n" + one.output());
          }
          System.out.println(
              one.row(fills ? "An export, into an embedded file" : "An export, loaded"));
        }
      }
    }
    Files.deleteIfExists(file);
  }

  private static Run floor() {
    return Run.rival("The floor", FULL, Programs.contender("floor"));
  }

  /** With a query that selects the two fields, as Emberway's does, it is faster still. */
  private static Run tuned(int size) {
    return Run.rival("firewalk, tuned", size, Programs.firewalk(TUNED + " select"));
  }

  private static void tunings() throws Exception {
    for (String tuning :
        List.of("500 25", "500 100", "500 25 select", "500 100 select", "2000 4 select")) {
      inTurns(1, Run.rival("firewalk, " + tuning, FULL / 10, Programs.firewalk(tuning)));
    }
  }

  private void ids() throws Exception {
    Users[] kinds = Users.values();
    Run[] runs = new Run[kinds.length];
    for (int i = 0; i < kinds.length; i++) {
      runs[i] = Run.ours(kinds[i], FULL / 4);
    }
    List<Measurement> all = inTurns(ROUNDS, runs);
    for (int i = 1; i < kinds.length; i++) {
      note(
          "%.0f%% of the rate with auto-ids: %s",
          100 * all.get(i).rate() / all.get(0).rate(), runs[i].name());
    }
  }

  private void scale() throws Exception {
    List<Measurement> both =
        inTurns(1, Run.ours(Users.AUTO_IDS, FULL), Run.ours(Users.AUTO_IDS, FULL / 10));
    note(
        "%.1fx the time for 10x the documents, in the same heap",
        both.get(0).seconds() / both.get(1).seconds());
  }

  private void language() throws Exception {
    Measurement plain = null;
    for (LanguageJob job : LanguageJob.values()) {
      Measurement one = job.measure(FULL);
      System.out.println(one.row(job.title()));
      plain = plain == null ? one : plain;
      note(
          "%.0f%% of a plain update's documents a second: %s",
          100 * one.rate() / plain.rate(), job.title());
    }
  }

  private void busy() throws Exception {
    Run run = Run.ours(Users.AUTO_IDS, FULL / 10);
    double quiet = inTurns(1, run).get(0).rate();
    ScheduledExecutorService application = Executors.newSingleThreadScheduledExecutor();
    try (Database database = new Database(run.users(), run.size())) {
      Future<?> writing =
          application.scheduleAtFixedRate(
              () -> database.rewrite(database.size() / 10_000), 0, 10, TimeUnit.MILLISECONDS);
      Measurement busy = Measurement.of(database, run.command());
      if (!writing.cancel(false)) {
        writing.get();
      }
      Threads.finish(application);
      database.check();
      System.out.println(busy.row("Emberway, 1% rewritten each second"));
      note("%.0f%% of the quiet rate beside a busy application", 100 * busy.rate() / quiet);
    }
  }

  private void startup(String where, List<String> application) throws Exception {
    int starts = 9;
    try (Database database = new Database(Users.AUTO_IDS, 1)) {
      Measurement first = Measurement.of(database, application);
      long callsBefore = database.calls();
      List<Long> millis = new ArrayList<>();
      for (int run = 0; run < starts; run++) {
        String output = Measurement.of(database, application).output();
        millis.add(Long.valueOf(output.replaceAll("(?s).*millis=(\\d+).*", "$1")));
      }
      // One call and one read of each start are the application's own.
      note(
          "%d ms (median of %s), %d call and %d reads added to a start with 200 applied migrations"
              + " %s",
          millis.stream().sorted().toList().get(starts / 2),
          millis,
          (database.calls() - callsBefore) / starts - 1,
          (database.reads() - first.reads()) / starts - 1,
          where);
    }
  }

  /** Times the runs in turn, each on a fresh database, and prints and returns their medians. */
  private static List<Measurement> inTurns(int rounds, Run... runs) throws Exception {
    return medians(measure(rounds, runs), runs);
  }

  private static ListMultimap<Run, Measurement> measure(int rounds, Run... runs) throws Exception {
    ListMultimap<Run, Measurement> all = ArrayListMultimap.create();
    for (int round = 0; round < rounds; round++) {
      for (Run run : runs) {
        try (Database database = new Database(run.users(), run.size())) {
          Measurement measurement = Measurement.of(database, run.command());
          database.check();
          System.err.printf(Locale.ROOT, "%s: %,.0f/s%n", run.name(), measurement.rate());
          all.put(run, measurement);
        }
      }
    }
    return all;
  }

  private static List<Measurement> medians(ListMultimap<Run, Measurement> all, Run... runs) {
    List<Measurement> medians = new ArrayList<>();
    for (Run run : runs) {
      Measurement median =
          all.get(run).stream()
              .sorted(Comparator.comparing(Measurement::rate))
              .toList()
              .get(all.get(run).size() / 2);
      System.out.println(median.row(run.name()));
      medians.add(median);
    }
    return medians;
  }

  private static Measurement read(String name, List<String> command, String expected)
      throws Exception {
    try (Database database = new Database(Users.AUTO_IDS, FULL)) {
      Measurement measurement = Measurement.of(database, command);
      if (!measurement.output().contains(expected) || measurement.writes() > 0) {
        throw new IllegalStateException(
            name + " wrote, or did not report " + expected + ":\n" + measurement.output());
      }
      System.out.println(measurement.row(name));
      return measurement;
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void note(String format, Object... values) {
    findings.add(String.format(Locale.ROOT, format, values));
  }
}
