package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.firestore.v1.Document;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.javacheck.SideEffects;
import io.github.emberway.internal.text.Text;
import io.github.emberway.traverse.BatchCallback;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** Calls the code that a migrator runs before and after each batch. */
record JavaHooks(
    String label,
    MigratorOptions options,
    SideEffects effects,
    Function<Document, QueryDocumentSnapshot> snapshots)
    implements BatchHooks {
  static BatchHooks of(
      String label,
      MigratorOptions options,
      SideEffects effects,
      Function<Document, QueryDocumentSnapshot> snapshots) {
    return options.before.isEmpty() && options.after.isEmpty() && options.exits.isEmpty()
        ? BatchHooks.NONE
        : new JavaHooks(label, options, effects, snapshots);
  }

  @Override
  public void before(Batch batch, long index) {
    if (!options.before.isEmpty()) {
      call(options.before, List.of(), batch, index, "before");
    }
  }

  @Override
  public boolean after(Batch batch, long index) {
    return (options.after.isEmpty() && options.exits.isEmpty())
        || call(options.after, options.exits, batch, index, "after");
  }

  private boolean call(
      List<BatchCallback> hooks,
      List<BiPredicate<List<QueryDocumentSnapshot>, Integer>> exits,
      Batch batch,
      long index,
      String when) {
    effects.stopWatching();
    List<QueryDocumentSnapshot> documents = batch.documents().stream().map(snapshots).toList();
    try {
      for (BatchCallback hook : hooks) {
        hook.accept(documents, (int) index);
      }
      return exits.stream().noneMatch(exit -> exit.test(documents, (int) index));
    } catch (Exception e) {
      throw new EmberwayException(
          ErrorCode.CALLBACK_FAILED,
          label
              + ": the hook "
              + when
              + " batch "
              + index
              + " threw "
              + Text.safe(e.toString())
              + ". The batches that have landed stay done.",
          e);
    }
  }
}
