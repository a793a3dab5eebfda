package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.Names;

/** Words a doubt about Java code as its fault, a document that shows it, and a remedy. */
record DocumentDoubts(Doubts all) {
  /** Only the first of each subject is kept. */
  void raise(String subject, Document document, String fault, String remedy) {
    raise(new Doubts.Place(null, subject), document, fault, remedy);
  }

  void raise(Doubts.Place place, Document document, String fault, String remedy) {
    all.raise(place, () -> sentence(fault, document, remedy));
  }

  static String sentence(String fault, Document document, String remedy) {
    return fault + ", such as in " + Names.relative(document.getName()) + ". " + remedy;
  }
}
