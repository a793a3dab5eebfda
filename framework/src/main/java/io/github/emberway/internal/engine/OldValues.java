package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.LookupQuery;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets a step's lookups see documents as they were before the step, whichever it has written by
 * then. A document that they may name is kept under the history, in the commit that first changes
 * it.
 */
final class OldValues {
  private static final String DATA = "data";
  private static final String PATH = "path";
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

  /** The documents as they were before the step. One of which that is not known is left out. */
  @Nullable Map<String, Document> lookUp(Set<String> names, boolean bounded) {
    Map<String, Document> current = run.fetch(names, bounded, ByteString.EMPTY);
    if (current == null || !own.mayBeSeen()) {
      return current;
    }
    Map<String, String> entryNames =
        Maps.toMap(Maps.filterValues(current, this::mayBeOwn).keySet(), this::entryName);
    Map<String, Document> entries =
        run.fetch(Set.copyOf(entryNames.values()), bounded, ByteString.EMPTY);
    if (entries == null) {
      return null;
    }
    Map<String, Document> before = new HashMap<>(current);
    entryNames.forEach(
        (name, entryName) -> {
          Document entry = requireNonNull(entries.get(entryName));
          if (Writes.exists(entry)) {
            before.put(name, kept(entry, name));
          } else if (!areComplete()) {
            before.remove(name);
          }
        });
    return before;
  }

  /** Whether the step may have written a document that this query finds, or found before. */
  boolean mayAffect(LookupQuery query) {
    return own.mayBeSeen()
        && (own.mayHoldTargets().test(Names.relative(query.collection()))
            || (run.source().reaches(query.collection() + "/any")
                && own.queries().stream()
                    .anyMatch(one -> one.noticesEdits() && one.shape().equals(query.shape()))));
  }

  /**
   * Notes a write under the key of each query that finds the document before it, or after. So one
   * read tells whether the step has affected a query's answer.
   */
  List<Write> mark(Document before, @Nullable Map<String, Value> after) {
    String path = Names.relative(before.getName());
    Map<String, Value> fields = StoredFields.newFields();
    fields.put(PATH, Values.of(path));
    return own.queries().stream()
        .filter(
            query ->
                query.mayFind().test(path) && (query.noticesEdits() || isTarget(before.getName())))
        .flatMap(
            query ->
                Stream.concat(
                        Stream.of(before.getFieldsMap()).filter(data -> Writes.exists(before)),
                        Stream.ofNullable(after))
                    .flatMap(data -> query.shape().keyOf(before.getName(), data).stream()))
        .distinct()
        .map(
            key ->
                Writes.put(
                    run.progressStore().queryMarkName(run.saved(), key, before.getName()), fields))
        .toList();
  }

  /**
   * The full names of the documents that {@link #mark} has noted for a query, read as they are
   * consumed.
   */
  Stream<String> marked(LookupQuery query) {
    return query.keys().stream()
        .flatMap(
            key ->
                new Pager(run.rpc(), run.progressStore().queryMarks(run.saved(), key))
                    .stream(1 << 20))
        .map(mark -> run.rpc().name(StoredFields.open(mark).text(PATH)));
  }

  /** Whether {@link #marked} has any. */
  boolean isMarked(LookupQuery query) {
    return query.keys().stream()
        .anyMatch(
            key ->
                !run.rpc()
                    .all(Queries.limit(run.progressStore().queryMarks(run.saved(), key), 1))
                    .documents()
                    .isEmpty());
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

  boolean areComplete() {
    return run.saved().hasOldValuesFor(own);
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
