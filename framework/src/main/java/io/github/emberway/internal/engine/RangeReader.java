package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.Names;
import java.util.List;

/** Reads the next documents of one range, however the range knows them. */
final class RangeReader {
  private final StepRun run;
  private final Selection.Part part;

  RangeReader(StepRun run, Checkpoint start) {
    this.run = run;
    this.part =
        start.listed()
            ? run.source().open(start)
            : new Selection.Part(List.of(), run.step().editor());
  }

  Editor editor() {
    return part.editor();
  }

  /** The page is complete if it reaches the end of the range. */
  Page read(Checkpoint at, int size) {
    List<String> paths = part.paths();
    return at.listed()
        ? run.source()
            .read(
                paths.subList(paths.indexOf(at.after()) + 1, paths.size()),
                size,
                run.pageBytes(),
                ByteString.EMPTY)
        : run.source().read(at, size, run.pageBytes());
  }

  /** Reads a document once more, within a transaction. */
  Document lock(Document document, ByteString transaction) {
    return run.source()
        .read(List.of(Names.relative(document.getName())), 1, Long.MAX_VALUE, transaction)
        .last();
  }
}
