package io.github.emberway.internal.step;

/** A step of either kind: one over documents, or one about indexes. */
public sealed interface MigrationStep permits Step, IndexStep {
  /** Where the step stands, such as "V4__prices.yaml:3". */
  String label();

  Fingerprint fingerprint();
}
