package io.github.emberway.internal.progress;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** What one run was warned of in one step, kept until its migration ends. */
public record SavedWarnings(int step, List<String> warnings, Instant time) {
  static SavedWarnings from(Document document) {
    StoredFields stored = StoredFields.open(document);
    return new SavedWarnings(
        (int) stored.number("step"),
        Lists.transform(stored.list("warnings"), Value::getStringValue),
        Values.instant(document.getCreateTime()));
  }

  static Map<String, Value> fields(int step, List<String> warnings) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("step", Values.of(step));
    fields.put("warnings", Values.strings(warnings));
    return fields;
  }

  /** False if that step has been started again since, or has left nothing to warn of. */
  public boolean areAbout(SavedStep saved) {
    return saved.number() == step
        && saved.began().isBefore(time)
        && (saved.done() || saved.counts().written() > 0);
  }
}
