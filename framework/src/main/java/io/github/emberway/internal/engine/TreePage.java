package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.TreePosition;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.TreeDecision;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A page of a recursive step. Each root follows the documents below it, so that whatever start of
 * the page lands, a resume still finds the rest of the tree by its root.
 */
final class TreePage {
  /** For a step that is not recursive. Nothing is added to it. */
  static final TreePage NONE = new TreePage("", 0);

  /** Where the range stands once a document is done. */
  private record Stop(String after, TreePosition position) {}

  private final List<Document> documents = new ArrayList<>();
  private final List<Stop> stops = new ArrayList<>();
  private final Map<String, TreeDecision> decisions = new HashMap<>();
  private final Map<String, DocumentFailure> failedRoots = new HashMap<>();
  private final Set<String> hidden = new HashSet<>();
  private final int size;
  private String after;
  private long bytes;
  private boolean complete;
  private boolean putOff;

  /** {@code after} is the path of the last root that is done. */
  TreePage(String after, int size) {
    this.after = after;
    this.size = size;
  }

  /** How many more documents it takes. */
  int room(long maxBytes) {
    return bytes < maxBytes ? size - documents.size() : 0;
  }

  boolean isNearlyFull() {
    return 4 * documents.size() >= 3 * size;
  }

  /** A document in no tree, which only moves the range on. */
  void passOver(Document document) {
    hidden.add(document.getName());
    addRoot(document, null);
  }

  /** {@code decision} is null where nothing lies below it. */
  void addRoot(Document root, @Nullable TreeDecision decision) {
    if (decision != null) {
      decisions.put(root.getName(), decision);
    }
    after = Names.relative(root.getName());
    add(root, TreePosition.BETWEEN_TREES);
  }

  /** Its tree stays as it is. */
  void addFailedRoot(Document root, DocumentFailure failure) {
    failedRoots.put(root.getName(), failure);
    addRoot(root, null);
  }

  /** One that is not {@code due} only moves the range on. */
  void addBelow(Document document, TreeDecision decision, TreePosition position, boolean due) {
    decisions.put(document.getName(), decision);
    if (!due) {
      hidden.add(document.getName());
    }
    add(document, position.at(Names.relative(document.getName())));
  }

  /** It reaches the end of its range. */
  void complete() {
    complete = true;
  }

  /** The range can do nothing until others have ended. */
  void putOff() {
    putOff = true;
  }

  boolean isPutOff() {
    return putOff;
  }

  Page page() {
    return new Page(documents, Timestamp.getDefaultInstance(), complete);
  }

  /** Corrects where a range stands after so many documents of the page. */
  Checkpoint place(Checkpoint next, int covered) {
    return covered == 0 || stops.isEmpty()
        ? next
        : next.within(stops.get(covered - 1).after(), stops.get(covered - 1).position());
  }

  /** In a group, a document may have come with the tree of another before its own turn. */
  boolean holds(Document document) {
    return decisions.containsKey(document.getName());
  }

  boolean hides(Document document) {
    return hidden.contains(document.getName());
  }

  /** Whether it fails even if it is gone, or no longer matches. */
  boolean fails(Document document) {
    return failedRoots.containsKey(document.getName());
  }

  /** Whether it goes with its root, whatever the step's query says of it. */
  boolean isBelow(Document document) {
    TreeDecision decision = decisions.get(document.getName());
    return decision != null && !decision.root().equals(document.getName());
  }

  /** {@code own} gives the step's edit of a document that is not below a root. */
  EditResult edit(Document document, Supplier<EditResult> own) {
    if (fails(document)) {
      throw requireNonNull(failedRoots.get(document.getName()));
    }
    TreeDecision decision = decisions.get(document.getName());
    if (decision == null) {
      return own.get();
    }
    if (isBelow(document)) {
      return decision.applyTo(document);
    }
    EditResult verdict = own.get();
    if (!TreeDecision.of(document.getName(), verdict).digest().equals(decision.digest())) {
      throw new BatchBuilder.Outdated();
    }
    return verdict;
  }

  private void add(Document document, TreePosition position) {
    documents.add(document);
    stops.add(new Stop(after, position));
    bytes += document.getSerializedSize();
  }
}
