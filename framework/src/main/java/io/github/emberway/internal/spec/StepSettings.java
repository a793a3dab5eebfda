package io.github.emberway.internal.spec;

import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.List;
import java.util.Objects;

/** The keys of a step that do not count for its checksum. A tuning of 0 is unset. */
record StepSettings(
    boolean skip, int maxErrors, int batchSize, int concurrency, int maxWritesPerSecond) {
  static final List<String> KEYS =
      List.of("onError", "maxErrors", "batchSize", "concurrency", "maxWritesPerSecond");

  private static final int DEFAULT_MAX_ERRORS = 100;

  static StepSettings read(YamlNode.Mapping step, StepPartsReader parts) {
    YamlNode onError = step.get("onError");
    boolean skip =
        onError != null
            && "skip"
                .equals(
                    parts.attempt(
                        () -> NodeReader.choice(onError, "`onError`", List.of("fail", "skip"))));
    return new StepSettings(
        skip,
        number(step, parts, "maxErrors", 0, Integer.MAX_VALUE, DEFAULT_MAX_ERRORS),
        number(step, parts, "batchSize", 1, Tuning.MAX_BATCH_SIZE, 0),
        number(step, parts, "concurrency", 1, Tuning.MAX_CONCURRENCY, 0),
        number(step, parts, "maxWritesPerSecond", 1, Integer.MAX_VALUE, 0));
  }

  OnError onError(boolean ofRows) {
    if (ofRows) {
      return new OnError(
          skip,
          maxErrors,
          "If the fault lies in the file or the step, edit that and run repair. Else run migrate"
              + " again once its cause is gone. "
              + (skip ? "Or raise `maxErrors`." : "Or add `onError: skip`."));
    }
    return new OnError(
        skip,
        maxErrors,
        skip
            ? "Fix this document or raise `maxErrors`, and run migrate again. Those that are"
                + " skipped so far are not visited again."
            : "Fix the document and run migrate again, or add `onError: skip`. To change the step"
                + " instead, edit it and run repair.");
  }

  private static int number(
      YamlNode.Mapping step, StepPartsReader parts, String key, int least, int most, int unset) {
    YamlNode node = step.get(key);
    return node == null
        ? unset
        : Objects.requireNonNullElse(
            parts.attempt(() -> NodeReader.number(node, "`" + key + "`", least, most)), unset);
  }
}
