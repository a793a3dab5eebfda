package io.github.emberway.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.testing.RandomData;
import java.util.List;
import org.junit.jupiter.api.Test;

class PartlyParsedDocumentTest {
  private static final String ROOT = "projects/demo-p/databases/(default)/documents";

  @Test
  void theHeadHasTheWantedFieldsAndNothingIsLost() {
    RandomData data = new RandomData(1, ROOT);
    for (int i = 0; i < 500; i++) {
      Document whole =
          Document.newBuilder()
              .setName(ROOT + "/" + data.path())
              .putAllFields(data.fields())
              .setUpdateTime(Timestamp.newBuilder().setSeconds(i))
              .build();
      byte[] bytes = whole.toByteArray();

      // From the second round on, fields stand after the times, as in a rewritten document.
      for (int round = 0; round < 3; round++) {
        List<FieldName> wanted = data.some(0, 3, () -> data.field().top());
        PartlyParsedDocument partial =
            PartlyParsedDocument.parse(bytes, PartlyParsedDocument.tops(wanted.stream()));
        bytes = partial.toBytes();

        assertThat(partial.head()).isEqualTo(Fields.project(whole, wanted));
        assertThat(PartlyParsedDocument.parse(bytes, null).head()).isEqualTo(whole);
      }
    }
  }
}
