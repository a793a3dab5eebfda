package io.github.emberway.internal.command;

import io.github.emberway.InspectResult;
import io.github.emberway.Result;
import io.github.emberway.internal.inspect.CollectionInspector;
import io.github.emberway.internal.inspect.DatabaseInspector;
import io.github.emberway.internal.inspect.DocumentReport;
import io.github.emberway.internal.inspect.InspectPage;
import io.github.emberway.internal.inspect.InspectedPath;
import io.github.emberway.internal.report.ReportFile;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code inspect}: shows what a database, a collection or a document holds. It takes no lock. */
public final class Inspect {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private Inspect() {}

  /** Only the indexes need the migrations, so the data is shown whatever state those are in. */
  public static InspectResult run(Settings settings) {
    return Session.run(
        settings,
        given -> MigrationCatalog.tolerant(given, true),
        session ->
            written(
                settings,
                DatabaseInspector.inspect(
                    session,
                    Stream.concat(
                            ExportDatabase.notes(session).stream(),
                            session.catalog().faults().stream())
                        .toList())));
  }

  public static Result run(Settings settings, String typed) {
    InspectedPath path = InspectedPath.parse(typed);
    return Session.run(
        settings,
        MigrationCatalog::none,
        session -> {
          List<String> notes = ExportDatabase.lacks(settings);
          return written(
              settings,
              path.isDocument()
                  ? DocumentReport.inspect(session, path, notes)
                  : CollectionInspector.inspect(session, path, notes));
        });
  }

  /** A POM or emberway.yaml may name the reports of a plan for all commands. */
  private static <T extends InspectPage> T written(Settings settings, T result) {
    for (String name : settings.list(Setting.REPORTS)) {
      Path file = Path.of(name);
      String format = ReportFile.format(file);
      if (format.equals("md") || ReportFile.isOfPlan(file)) {
        LOG.warn(
            "{} was not written, since {}.",
            Text.safe(name),
            format.equals("md")
                ? "inspect has no Markdown report"
                : "it holds the report of a plan");
      } else {
        ReportFile.write(
            file,
            format.equals("json")
                ? result.toJson()
                : format.equals("html") ? result.toHtml() : result.toText());
      }
    }
    return result;
  }
}
