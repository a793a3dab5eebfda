package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.value.Names;
import java.util.stream.Stream;

/**
 * Notices what an undo has taken back only in part, and the next run takes for done. Thread-safe.
 */
final class HalfUndone implements BatchHooks {
  private final UndoneDocuments.OfAStep documents;
  private final Tally passedOver = new Tally();
  private final Tally oldCopies = new Tally();

  HalfUndone(UndoneDocuments.OfAStep documents) {
    this.documents = documents;
  }

  @Override
  public void counted(Batch batch) {
    if (documents.mayBeAny()) {
      see(batch);
    }
  }

  synchronized Stream<String> warnings() {
    return Stream.concat(
        passedOver.warning(
            some ->
                "It passes over "
                    + some
                    + ", that the undo has listed and put back only in part. Such a document may"
                    + " stay half in the old shape, so check it."),
        oldCopies.warning(
            some ->
                "`keep` holds back the copy of "
                    + some
                    + ". The undo has left that target in place, so it may hold older data."));
  }

  private synchronized void see(Batch batch) {
    batch.unmatched().keySet().stream().filter(documents::isPartlyBack).forEach(passedOver::add);
    batch
        .keptOut()
        .forEach(
            (source, target) -> {
              if (documents.isListed(target)) {
                oldCopies.add(source, ", whose target is " + Names.relative(target));
              }
            });
  }
}
