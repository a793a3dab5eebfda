package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Words a doubt about Java code as its fault, a document that shows it, and a remedy. */
final class DocumentDoubts {
  /** A fault names a field, and names can be data. */
  private static final int MOST_OF_A_SUBJECT = 5;

  private final Doubts all;
  private final Map<String, List<String>> faults = new HashMap<>();

  DocumentDoubts(Doubts all) {
    this.all = all;
  }

  Doubts all() {
    return all;
  }

  /** Keeps a few faults of each subject, so that a harmless field does not hide another. */
  synchronized void raise(String subject, Document document, String fault, String remedy) {
    List<String> known = faults.computeIfAbsent(subject, key -> new ArrayList<>());
    if (known.size() < MOST_OF_A_SUBJECT && !known.contains(fault)) {
      raise(new Doubts.Place(null, known.isEmpty() ? subject : fault), document, fault, remedy);
      known.add(fault);
    }
  }

  void raise(Doubts.Place place, Document document, String fault, String remedy) {
    all.raise(place, () -> sentence(fault, document, remedy));
  }

  static String sentence(String fault, Document document, String remedy) {
    return fault + ", such as in " + Names.relative(document.getName()) + ". " + remedy;
  }
}
