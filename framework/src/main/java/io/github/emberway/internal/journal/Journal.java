package io.github.emberway.internal.journal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * One step's before-images. Each batch adds one entry, in its own commit: the images of all its
 * documents, deflated, in one document or, if they are large, in several.
 *
 * @param prefix what the full names of its documents start with
 */
public record Journal(RpcClient rpc, String prefix) {
  private static final int BYTES_PER_DOCUMENT = 900_000;
  private static final String HEAD = ".e.";
  private static final String TAIL = ".t.";

  /** Not in the entries of release 0.1.0, whose undo left no note of when it created documents. */
  private static final String TELLS_NEW_DOCUMENTS = "tellsNewDocuments";

  /**
   * One batch's entry.
   *
   * @param ordered whether its documents may be in other entries of the step too, so that those
   *     must be undone one by one
   * @param time when it was written
   */
  public record Entry(String key, int documents, boolean ordered, Instant time) {}

  /** The writes that store one batch's entry. {@code reached} tells the step's own documents. */
  public List<Write> record(List<Change> changes, Editor editor, Predicate<String> reached) {
    String key = UUID.randomUUID().toString();
    ByteString packed = pack(changes, editor);
    int pieces = (packed.size() + BYTES_PER_DOCUMENT - 1) / BYTES_PER_DOCUMENT;
    List<Write> writes = new ArrayList<>();
    for (int i = 0; i < pieces; i++) {
      Map<String, Value> fields = StoredFields.newFields();
      fields.put(
          "data",
          Value.newBuilder()
              .setBytesValue(
                  packed.substring(
                      i * BYTES_PER_DOCUMENT,
                      Math.min(packed.size(), (i + 1) * BYTES_PER_DOCUMENT)))
              .build());
      if (i == 0) {
        Set<String> written = changes.stream().map(Change::name).collect(Collectors.toSet());
        boolean ordered =
            changes.stream()
                .anyMatch(
                    change ->
                        change.isCopy()
                            ? Writes.exists(change.before()) || reached.test(change.name())
                            : change.movedTo() != null && !written.contains(change.movedTo()));
        // Every server timestamp in one commit is the same, so "at" tells what the batch's were.
        fields.putAll(
            Map.of(
                "documents",
                Values.of(changes.size()),
                "pieces",
                Values.of(pieces),
                "ordered",
                Values.of(ordered),
                TELLS_NEW_DOCUMENTS,
                Values.of(true),
                "at",
                Transforms.SERVER_TIMESTAMP));
      }
      writes.add(requireNonNull(Diff.between(Writes.absent(name(key, i)), fields)));
    }
    return writes;
  }

  /** Newest first. */
  public List<Entry> entries() {
    RunQueryRequest heads =
        Queries.between(
            Queries.collection(Names.parent(prefix)), prefix + HEAD, prefix + HEAD + "~");
    Set<FieldName> fields =
        Stream.of("format", "documents", "ordered", "at")
            .map(FieldName::of)
            .collect(Collectors.toSet());
    Pager pager = new Pager(rpc, Queries.select(heads, fields));
    List<Entry> all = new ArrayList<>();
    while (!pager.isDone()) {
      for (Document document : pager.next(1_000, 1 << 20).documents()) {
        StoredFields stored = StoredFields.open(document);
        all.add(
            new Entry(
                document.getName().substring((prefix + HEAD).length()),
                (int) stored.number("documents"),
                stored.flag("ordered"),
                time(stored)));
      }
    }
    all.sort(Comparator.comparing(Entry::time).reversed());
    return all;
  }

  /**
   * These entries, as a selection to undo.
   *
   * @param moreToUndo whether earlier writes may be undone later, and need to know what stays
   */
  public Selection.InParts toUndo(
      List<Entry> entries,
      LeftAloneNotes leftAlone,
      Predicate<Instant> duringAnUndo,
      boolean moreToUndo) {
    boolean ordered = entries.stream().anyMatch(Entry::ordered);
    BatchRestorer.Notes notes =
        new BatchRestorer.Notes(leftAlone, ordered || !leftAlone.isEmpty(), ordered || moreToUndo);
    Map<String, Integer> sizes = new LinkedHashMap<>();
    entries.forEach(entry -> sizes.put(entry.key(), entry.documents()));
    return new Selection.InParts(
        sizes,
        key -> {
          StoredFields head = StoredFields.open(rpc.get(name(key, 0)).last());
          Map<String, DocumentImages> byPath = unpack(key, head);
          Instant time = time(head);
          boolean timesTell =
              head.isSet(TELLS_NEW_DOCUMENTS)
                  && time.equals(Values.instant(head.document().getCreateTime()));
          Predicate<Instant> isNew =
              created -> timesTell && created.isAfter(time) && !duringAnUndo.test(created);
          return new Selection.Part(
              List.copyOf(byPath.keySet()),
              new BatchRestorer(byPath, Values.of(head.time("at")), time, notes, isNew));
        });
  }

  /** The top-level fields that an entry has changed, by the ids of their collections. */
  public SetMultimap<String, FieldName> fieldsOf(Entry entry) {
    SetMultimap<String, FieldName> fields = HashMultimap.create();
    for (DocumentImages one :
        unpack(entry.key(), StoredFields.open(rpc.get(name(entry.key(), 0)).last())).values()) {
      one.images()
          .forEach(image -> fields.put(Names.id(Names.parent(one.path())), image.field().top()));
    }
    return fields;
  }

  /** The time of creation is the finer one, but a database that was copied has lost it. */
  private static Instant time(StoredFields head) {
    Instant created = Values.instant(head.document().getCreateTime());
    return Duration.between(head.time("at"), created).abs().toMinutes() == 0
        ? created
        : head.time("at");
  }

  private Map<String, DocumentImages> unpack(String key, StoredFields head) {
    ByteString packed = head.bytes("data");
    for (int i = 1; i < head.number("pieces"); i++) {
      packed = packed.concat(StoredFields.open(rpc.get(name(key, i)).last()).bytes("data"));
    }
    Map<String, DocumentImages> byPath = new LinkedHashMap<>();
    try (InputStream in = new InflaterInputStream(packed.newInput())) {
      for (Value entry = Value.parseDelimitedFrom(in);
          entry != null;
          entry = Value.parseDelimitedFrom(in)) {
        DocumentImages one = DocumentImages.decode(entry);
        byPath.put(one.path(), one);
        // Release 0.1.0 noted a move at its target alone.
        if (Values.elements(entry).get(1).hasStringValue()) {
          byPath.computeIfPresent(
              one.source(),
              (path, source) -> source.movedTo() != null ? source : source.asMovedTo(one.path()));
        }
      }
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          Text.safe(Names.relative(name(key, 0)))
              + " is damaged, so its batch cannot be undone. Put it back as it was.",
          e);
    }
    return byPath;
  }

  private String name(String key, int piece) {
    return piece == 0 ? prefix + HEAD + key : prefix + TAIL + key + "." + piece;
  }

  /** Sources come before their copies, so that undoing a move never leaves a document nowhere. */
  private static ByteString pack(List<Change> changes, Editor editor) {
    Set<String> moved =
        changes.stream()
            .filter(change -> change.movedTo() != null)
            .map(Change::name)
            .collect(Collectors.toSet());
    Map<FieldName, Value> constants = editor.constants();
    ByteString.Output bytes = ByteString.newOutput();
    try (OutputStream out = new BufferedOutputStream(new DeflaterOutputStream(bytes))) {
      for (Change change : Lists.reverse(changes)) {
        DocumentImages.encode(change, moved.contains(change.source()), editor, constants)
            .writeDelimitedTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteString();
  }
}
