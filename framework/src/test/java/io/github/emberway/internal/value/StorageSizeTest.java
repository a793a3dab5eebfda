package io.github.emberway.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StorageSizeTest {
  private static final String NAME =
      "projects/demo-p/databases/(default)/documents/shops/s1/items/i1";
  private static final Predicate<FieldName> NONE_EXEMPT = field -> false;

  @Test
  void aDocumentIsItsNameItsFieldsAnd32() {
    Map<String, Value> fields =
        Map.of("label", Values.of("café"), "sold", Values.of(true), "n", Values.of(1L));

    assertThat(StorageSize.ofDocument(NAME, fields))
        .isEqualTo((6 + 3 + 6 + 3 + 16) + (6 + 6) + (5 + 1) + (2 + 8) + 32);
  }

  @Test
  void aChangeCountsTheEntriesThatItRemovesAndAdds() {
    Map<String, Value> before = Map.of("n", Values.of(1L), "same", Values.of(1L));
    Map<String, Value> after = Map.of("n", Values.of(2L), "same", Values.of(1L));
    long entry = (6 + 3 + 6 + 3 + 16) + (6 + 3 + 16) + 2 + 8 + 32;

    assertThat(IndexEntries.between(NAME, before, after, NONE_EXEMPT).bytes()).isEqualTo(4 * entry);
    assertThat(IndexEntries.between(NAME, before, after, field -> true).bytes()).isZero();
  }

  @Test
  void aListHasTwoEntriesAndOneForEachDifferentElement() {
    assertThat(IndexEntries.areTooMany(listOf(LongStream.range(0, 39_998)), NONE_EXEMPT)).isFalse();
    assertThat(IndexEntries.areTooMany(listOf(LongStream.range(0, 39_999)), NONE_EXEMPT)).isTrue();
    assertThat(
            IndexEntries.areTooMany(
                listOf(LongStream.range(0, 50_000).map(i -> i % 9)), NONE_EXEMPT))
        .isFalse();
  }

  private static Document listOf(LongStream elements) {
    return Document.newBuilder()
        .setName(NAME)
        .putFields("list", Values.array(elements.mapToObj(Values::of).toList()))
        .build();
  }
}
