package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BinaryOperator;

/**
 * Notices a step that goes by a document's own times, after an earlier step of the run has reset
 * them. Thread-safe.
 */
final class TimesWatch {
  private final EarlierSteps earlier;
  private final boolean readsCreateTime;
  private final boolean readsUpdateTime;
  private final Map<String, String> examples = new ConcurrentSkipListMap<>();

  TimesWatch(Editor editor, EarlierSteps earlier) {
    this.earlier = earlier;
    this.readsCreateTime = editor.readsVariable("createTime");
    this.readsUpdateTime = editor.readsVariable("updateTime");
  }

  void see(List<Document> documents) {
    for (Document document : readsCreateTime || readsUpdateTime ? documents : List.<Document>of()) {
      String name = document.getName();
      if (readsCreateTime && earlier.haveCreated(name)) {
        examples.merge("createTime", name, BinaryOperator.minBy(NameOrder.STANDARD));
      }
      if (readsUpdateTime && earlier.haveWritten(name)) {
        examples.merge("updateTime", name, BinaryOperator.minBy(NameOrder.STANDARD));
      }
    }
  }

  List<String> warnings() {
    return examples.entrySet().stream()
        .map(
            one ->
                "It reads "
                    + one.getKey()
                    + ", which is the time of an earlier step of this run in documents such as "
                    + Names.relative(one.getValue())
                    + ". Read it before that step, or within it.")
        .toList();
  }
}
