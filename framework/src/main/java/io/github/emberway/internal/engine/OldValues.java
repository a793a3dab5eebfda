package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.OwnWrites;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Lets a step's lookups see documents as they were before the step, whichever it has written by
 * then. A document that they may name is kept under the history, in the commit that first changes
 * it.
 */
final class OldValues {
  private static final String DATA = "data";
  private static final String IS_TARGET = "isTarget";

  /** Data of this length goes on in a second document. */
  private static final int PIECE_BYTES = 900_000;

  private static final String REST = ".2";

  private final StepRun run;
  private final OwnWrites own;

  OldValues(StepRun run, Editor editor) {
    this.run = run;
    this.own = editor.ownWrites();
  }

  boolean covers(String name) {
    return own.mayBeSeen()
        && (isTarget(name)
            || (run.source().reaches(name) && own.asSource().test(Names.relative(name))));
  }

  boolean isTarget(String name) {
    return own.mayBeSeen() && own.asTarget().test(Names.relative(name));
  }

  /** Whether the step may have written this version of a document, or deleted it. */
  boolean mayBeOwn(Document document) {
    return covers(document.getName())
        && (Writes.exists(document)
            ? run.isWrittenSinceStart(document)
            : run.step().editor().deletesDocuments());
  }

  /** False if the step began with other lookups, or under release 0.1.0, which kept nothing. */
  boolean areComplete() {
    return run.saved().oldValues().equals(own.digest());
  }

  String entryName(String document) {
    return run.progressStore().oldValueName(run.saved(), document);
  }

  /** Whether a source has been sent to this entry's document already. */
  static boolean wasTarget(Document entry) {
    return Writes.exists(entry) && StoredFields.open(entry).flag(IS_TARGET);
  }

  /** The writes that keep a document, unless its entry has it. Of two that race, one conflicts. */
  static List<Write> keep(Document before, Document entry, boolean asTarget) {
    if (Writes.exists(entry) && (!asTarget || wasTarget(entry))) {
      return List.of();
    }
    List<Write> writes = new ArrayList<>();
    Map<String, Value> fields = StoredFields.newFields();
    fields.put(IS_TARGET, Values.of(asTarget));
    if (!Writes.exists(entry)) {
      ByteString packed = pack(before);
      fields.put(
          DATA,
          Values.bytes(packed.substring(0, Math.min(PIECE_BYTES, packed.size())).toByteArray()));
      if (packed.size() >= PIECE_BYTES) {
        Map<String, Value> rest = StoredFields.newFields();
        rest.put(DATA, Values.bytes(packed.substring(PIECE_BYTES).toByteArray()));
        writes.add(Writes.put(entry.getName() + REST, rest));
      }
    }
    writes.add(Writes.guarded(Writes.patch(entry.getName(), fields), entry));
    return writes;
  }

  Document kept(Document entry, String name) {
    ByteString packed = StoredFields.open(entry).bytes(DATA);
    if (packed.size() == PIECE_BYTES) {
      packed =
          packed.concat(
              StoredFields.open(run.rpc().get(entry.getName() + REST).last()).bytes(DATA));
    }
    try (InputStream in = new InflaterInputStream(packed.newInput())) {
      return Document.parseFrom(in).toBuilder().setName(name).build();
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          Text.safe(Names.relative(entry.getName())) + " is damaged. Put it back as it was.",
          e);
    }
  }

  private static ByteString pack(Document document) {
    ByteString.Output bytes = ByteString.newOutput();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      document.toBuilder().clearName().build().writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteString();
  }
}
