package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.List;

/** Reads the next documents of one range, however the range knows them. */
final class RangeReader {
  private final StepRun run;
  private final Selection.Part part;

  private final List<Document> rows;

  RangeReader(StepRun run, Checkpoint start) {
    this.run = run;
    Step step = run.step();
    if (step.selection() instanceof Selection.InParts parts) {
      this.part = parts.open().apply(run.source().listing(start).text(Checkpoint.PART));
    } else {
      List<Value> paths =
          start.listed() && !run.source().isOfRows()
              ? run.source().listing(start).list(Checkpoint.PATHS)
              : List.of();
      this.part =
          new Selection.Part(paths.stream().map(Value::getStringValue).toList(), step.editor());
    }
    this.rows =
        run.source().isOfRows()
            ? run.rows(Integer.parseInt(run.source().listing(start).text(Checkpoint.PART)))
            : List.of();
  }

  Editor editor() {
    return part.editor();
  }

  /** The page is complete if it reaches the end of the range. */
  Page read(Checkpoint at, int size) {
    if (run.source().isOfRows()) {
      // By their number, since empty rows may have come or gone without changing the checksum.
      int from = (int) at.counts().read();
      int to = Math.min(rows.size(), from + size);
      return new Page(rows.subList(from, to), Timestamp.getDefaultInstance(), to == rows.size());
    }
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
    return run.source().isOfRows()
        ? document
        : run.source()
            .read(List.of(Names.relative(document.getName())), 1, Long.MAX_VALUE, transaction)
            .last();
  }
}
