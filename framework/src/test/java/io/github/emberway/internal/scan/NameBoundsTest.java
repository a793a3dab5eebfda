package io.github.emberway.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NameBoundsTest {
  private static final List<String> IDS =
      List.of("\0", " ", "0", "A", "__id-9223372036854775808__", "__id7__", "a", "\uffff", "😀");

  @ParameterizedTest
  @ValueSource(
      strings = {"users", "a0", "0", "A", "_", "é", "😀", "\ue000", "a/b/users", "a/__id7__/v0"})
  void holdEveryDocumentInBothEditions(String collection) {
    String before = NameBounds.before(collection);

    assertThat(before).isNotEmpty();
    assertThat(Names.segments(before)).hasSize(Names.segments(collection).size() + 1);
    for (NameOrder order : List.of(NameOrder.STANDARD, NameOrder.ENTERPRISE)) {
      for (String id : IDS) {
        assertThat(
                List.of(
                    before,
                    collection + "/" + id,
                    collection + "/" + id + "/posts/1",
                    NameBounds.after(collection)))
            .isSortedAccordingTo(order);
      }
    }
  }

  @Test
  void anIdThatNothingComesJustBeforeHasNoLowerBound() {
    assertThat(NameBounds.before("a\0")).isEmpty();
  }
}
