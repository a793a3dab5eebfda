package io.github.emberway;

/**
 * What a dry run found. Nothing was applied and nothing was undone. {@link #toJson()} has every
 * step's counts, fields, samples and failures. With {@code sample}, all counts are estimates.
 */
public interface PlanResult extends MigrateResult, UndoResult {
  /** Returns how often a document would be changed. Two steps that change one count twice. */
  long documentsChanged();

  /** Returns how many documents would be created. */
  long documentsCreated();

  /** Returns how many documents would be deleted. */
  long documentsDeleted();

  /**
   * Returns how many documents cannot be migrated, whether they would be skipped or stop the run.
   */
  long documentsFailed();

  /**
   * Returns a report that fits a pull-request comment. It shows values only with {@code
   * showValues}.
   */
  String toMarkdown();

  /** Returns a page that needs no other file and runs no script. */
  String toHtml();
}
