package io.github.emberway.internal.scan;

import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import java.util.Optional;
import java.util.function.Consumer;

/** Stops a step before its first write if its walk would cost far more than its author expects. */
public final class ScanCheck {
  private ScanCheck() {}

  /**
   * {@code rpc} leads to the database that is billed, which in a plan is the real one. {@code
   * admin} has the indexes as the step will find them.
   */
  public static void before(Step step, RpcClient rpc, DatabaseAdmin admin, Consumer<String> warn) {
    Optional.of(step)
        .filter(one -> one.editor().trees() != Editor.Trees.NONE)
        .flatMap(one -> FullScans.describeTrees(rpc, admin))
        .or(() -> walkOf(step).flatMap(walk -> FullScans.describe(rpc, admin, walk)))
        .ifPresent(trouble -> refuse(step, trouble, warn));
  }

  /** A lookup's collection is known only once a document asks for it. */
  public static void beforeLookup(
      Step step, RunQueryRequest query, RpcClient rpc, Consumer<String> warn) {
    FullScans.describeLookup(rpc, query).ifPresent(trouble -> refuse(step, trouble, warn));
  }

  /** The query that is sent for each page. Empty if the step reads its documents by name. */
  public static Optional<RunQueryRequest> walkOf(Step step) {
    return step.selection() instanceof Selection.Matching matching
        ? Optional.of(matching.query())
            .map(query -> NameOrderQueries.isCut(query) ? query : NameOrderQueries.byName(query))
        : Optional.empty();
  }

  private static void refuse(Step step, String trouble, Consumer<String> warn) {
    if (!step.tuning().allowScans()) {
      throw new EmberwayException(
          ErrorCode.MISSING_INDEX,
          Text.safe(step.label())
              + ": "
              + trouble
              + "\n"
              + "To pay for the scans instead, set allowScans, or call withAllowScans on the"
              + " migrator.");
    }
    warn.accept(trouble);
  }
}
