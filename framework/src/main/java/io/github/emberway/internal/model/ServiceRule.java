package io.github.emberway.internal.model;

import io.github.emberway.internal.value.Limits;

/**
 * What Firestore is said to do, and the sandbox does only under a {@link ServiceModel}. Nothing
 * here was seen on the service itself. The limits that hold everywhere are in {@link Limits}.
 */
public enum ServiceRule {
  /** "Transaction too big": index entries and deleted documents count towards a commit's size. */
  COMMIT_SIZE("https://firebase.google.com/docs/firestore/manage-data/transactions"),
  /** A document has at most 40,000 index entries, of 7.5 KiB each and 8 MiB together. */
  INDEX_ENTRIES("https://firebase.google.com/docs/firestore/quotas"),
  /** A commit applies at most 500 transforms to one document. */
  TRANSFORMS("https://firebase.google.com/docs/firestore/quotas"),
  /** A name has at most 6 KiB and 100 levels. */
  NAME_LENGTH("https://firebase.google.com/docs/firestore/quotas"),
  /** A query that needs a composite index, or one of group scope, fails without it. */
  REQUIRED_INDEXES("https://firebase.google.com/docs/firestore/query-data/index-overview"),
  /** More writes than the database has been warmed up for are answered with ABORTED. */
  OVERLOAD_ABORTS("https://cloud.google.com/firestore/native/docs/understand-error-codes"),
  /** A count of too many documents ends in DEADLINE_EXCEEDED. */
  COUNT_DEADLINE("https://firebase.google.com/docs/firestore/query-data/aggregation-queries"),
  /** A transaction ends after 270 seconds, and is then an "Invalid transaction". */
  TRANSACTION_LIFETIME("https://firebase.google.com/docs/firestore/quotas"),
  /** A read may name a time within the last hour. */
  PAST_READS("the comment on read_time in google/firestore/v1/firestore.proto"),
  /** A query is billed for all that it has asked for, even if the client hangs up. */
  CANCELLED_STREAMS("one user's report, which Google's documentation does not confirm"),
  /** A transaction locks nothing, and is aborted if what it read has changed. */
  OPTIMISTIC("https://firebase.google.com/docs/firestore/transaction-data-contention"),
  /** Ids such as `__id7__` sort as plain text. */
  TEXT_ORDER("the Java SDK's integration tests of the order of document ids"),
  /**
   * A query that no index serves reads its whole collection, and has no order unless it names one.
   */
  FULL_SCANS("https://firebase.google.com/docs/firestore/enterprise/pipelines-overview");

  private final String source;

  ServiceRule(String source) {
    this.source = source;
  }

  public String source() {
    return source;
  }
}
