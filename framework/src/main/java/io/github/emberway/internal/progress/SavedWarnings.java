package io.github.emberway.internal.progress;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What one run was warned of in one step, and what it dropped there. It is kept until its migration
 * ends.
 */
public record SavedWarnings(int step, List<String> warnings, List<String> drops, Instant time) {
  static SavedWarnings from(Document document) {
    StoredFields stored = StoredFields.open(document);
    return new SavedWarnings(
        (int) stored.number("step"),
        Lists.transform(stored.list("warnings"), Value::getStringValue),
        stored.optionalTexts("drops"),
        Values.instant(document.getCreateTime()));
  }

  static Map<String, Value> fields(int step, List<String> warnings, List<String> drops) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("step", Values.of(step));
    fields.put("warnings", Values.strings(warnings));
    fields.put("drops", Values.strings(drops));
    return fields;
  }

  /** False if that step has been started again since, or has no document behind it. */
  public boolean areAbout(SavedStep saved) {
    return saved.number() == step
        && saved.began().isBefore(time)
        && (saved.done() || saved.counts().read() > 0);
  }
}
