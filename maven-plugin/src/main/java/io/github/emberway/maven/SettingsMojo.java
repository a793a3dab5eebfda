package io.github.emberway.maven;

import java.util.List;
import java.util.Map;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that every goal takes. Maven needs a field for each; they are passed on as text,
 * so that parsing and defaults stay in the core.
 */
abstract class SettingsMojo extends AbstractMojo {
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  MavenSession session;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
  MojoExecution execution;

  /** Do nothing. */
  @Parameter(property = "firestore.skip")
  boolean skip;

  /** Print the result as JSON. With -q, it is all that Maven prints on success. */
  @Parameter(property = "firestore.json")
  boolean json;

  /** One of the environments in emberway.yaml. */
  @Parameter(property = "firestore.env")
  @Nullable String env;

  /** The Google Cloud project. Required unless embedded is set. */
  @Parameter(property = "firestore.projectId")
  @Nullable String projectId;

  /** The database within the project. Default: (default). */
  @Parameter(property = "firestore.databaseId")
  @Nullable String databaseId;

  /** A key file, in place of the application default credentials. */
  @Parameter(property = "firestore.credentials")
  @Nullable String credentials;

  /** An emulator's host and port, in place of FIRESTORE_EMULATOR_HOST. */
  @Parameter(property = "firestore.emulatorHost")
  @Nullable String emulatorHost;

  /** A file that holds a local database, for trying things out. */
  @Parameter(property = "firestore.embedded")
  @Nullable String embedded;

  /** A managed export to read in place of a database. With embedded, it fills that file. */
  @Parameter(property = "firestore.fromExport")
  @Nullable String fromExport;

  /** Where migrations are: classpath:PATH or filesystem:DIR. Default: classpath:db/firestore. */
  @Parameter(property = "firestore.locations")
  @Nullable List<String> locations;

  /** The collection that holds the history. Default: _migrations. */
  @Parameter(property = "firestore.historyCollection")
  @Nullable String historyCollection;

  /** The highest version to apply. Default: latest. */
  @Parameter(property = "firestore.target")
  @Nullable String target;

  /** Let a version run after a higher one has. Default: false. */
  @Parameter(property = "firestore.outOfOrder")
  @Nullable String outOfOrder;

  /** Let the file of a recorded version be missing. Default: false. */
  @Parameter(property = "firestore.ignoreMissing")
  @Nullable String ignoreMissing;

  /** Values for paths and expressions. On the command line: -Dfirestore.params.NAME=VALUE. */
  @Parameter @Nullable Map<String, String> params;

  /**
   * The most documents in one commit. Default: 200, or 500 for a YAML step if the concurrency is
   * not set either.
   */
  @Parameter(property = "firestore.batchSize")
  @Nullable String batchSize;

  /**
   * How many batches are under way at once. Default: 32, or fewer for a YAML step in a heap under
   * 512 MB if the batch size is not set either.
   */
  @Parameter(property = "firestore.concurrency")
  @Nullable String concurrency;

  /** Follow Google's 500/50/5 rule. On for the real service, and else off. */
  @Parameter(property = "firestore.rampUp")
  @Nullable String rampUp;

  /** Make the embedded database refuse a query that no declared index serves. Default: false. */
  @Parameter(property = "firestore.checkIndexes")
  @Nullable String checkIndexes;

  /** On the Enterprise edition, run a large step that no index serves. Default: false. */
  @Parameter(property = "firestore.allowScans")
  @Nullable String allowScans;

  /** A cap on the documents written each second. */
  @Parameter(property = "firestore.maxWritesPerSecond")
  @Nullable String maxWritesPerSecond;

  /** How long the lock outlives a runner that has died. Default: 30s. */
  @Parameter(property = "firestore.lease")
  @Nullable String lease;

  /** How long to wait for another runner's lock. Default: 10m. */
  @Parameter(property = "firestore.lockWait")
  @Nullable String lockWait;

  /** Classes that implement MigrationListener. */
  @Parameter(property = "firestore.listeners")
  @Nullable List<String> listeners;

  /** For migrate and undo: only report the effect, as plan does. Default: false. */
  @Parameter(property = "firestore.dryRun")
  @Nullable String dryRun;

  /** In a dry run, see only this many documents of each collection. */
  @Parameter(property = "firestore.sample")
  @Nullable String sample;

  /** In a dry run, also write the report to these .json, .md, .html or .txt files. */
  @Parameter(property = "firestore.reports")
  @Nullable List<String> reports;

  /** In a dry run, hide the values of these fields in every report. */
  @Parameter(property = "firestore.mask")
  @Nullable List<String> mask;

  /** In a dry run, let the Markdown report show stored values. Default: false. */
  @Parameter(property = "firestore.showValues")
  @Nullable String showValues;

  /** In a dry run, the price of 100,000 reads in dollars. Default: 0.03. */
  @Parameter(property = "firestore.readPrice")
  @Nullable String readPrice;

  /** In a dry run, the price of 100,000 writes in dollars. Default: 0.09. */
  @Parameter(property = "firestore.writePrice")
  @Nullable String writePrice;

  /** In a dry run, the price of 100,000 deletes in dollars. Default: 0.01. */
  @Parameter(property = "firestore.deletePrice")
  @Nullable String deletePrice;

  /** For migrate: refuse to run anything but what this JSON report of a plan describes. */
  @Parameter(property = "firestore.approvedPlan")
  @Nullable String approvedPlan;

  /** For validate: check the files alone, with no database. Default: false. */
  @Parameter(property = "firestore.offline")
  @Nullable String offline;

  /** For baseline: the version that the database is at. Default: target, or else 1. */
  @Parameter(property = "firestore.baselineVersion")
  @Nullable String baselineVersion;

  /** For repair: forget the progress of part-done migrations. Default: false. */
  @Parameter(property = "firestore.restart")
  @Nullable String restart;

  /** For doctor: also try what the engine assumes, on scratch documents. Default: false. */
  @Parameter(property = "firestore.probe")
  @Nullable String probe;
}
