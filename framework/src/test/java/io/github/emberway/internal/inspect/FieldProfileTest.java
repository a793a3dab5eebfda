package io.github.emberway.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldProfileTest {
  private static final String LETTERS =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

  private final Random random = new Random(1);
  private final FieldProfile profile = new FieldProfile(new MaskedValues(List.of()));
  private final List<String> alike = new ArrayList<>();

  @Test
  void idsShareALineAndTheFieldsAmongThemKeepTheirs() {
    for (int i = 0; i < 3_000; i++) {
      add(
          Map.of(
              "members",
              Values.map(
                  Map.of(
                      "owner",
                      Values.of("x"),
                      id(),
                      Values.map(Map.of("role", i == 7 ? Values.of(1L) : Values.of("x"))))),
              "likes",
              Values.map(Map.of("name_" + letters(4, 36), Values.of(true)))));
    }

    assertThat(lines())
        .extracting(line -> line.field() + " " + line.of() + " " + line.describeTypes())
        .containsExactly(
            "likes 3000 map 100%",
            "likes.* 3000 boolean 100%",
            "members 3000 map 100%",
            "members.owner 3000 string 100%",
            "members.* 3000 map 100%",
            "members.*.role 3000 string >99.9%, integer <0.1%");
  }

  @Test
  void longAndNumberedNamesAreFieldsAndNoLookalikes() {
    List<String> names =
        List.of(
            "shippingAddressLine1",
            "shippingAddressLine2",
            "MAXIMUM_RETRY_COUNT",
            "lastSeenAtUTC",
            "minAge",
            "maxAge",
            "createdAt",
            "createdBy",
            "lat",
            "lng",
            "mail",
            "main");
    add(Map.of("m", Values.map(Maps.toMap(names, Values::of))));

    assertThat(lines()).hasSize(1 + names.size());
    assertThat(alike).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"userId, user_id", "email, mail", "recieved, received", "createdAt, createdOn"})
  void namesThatTakeEachOthersPlaceLookAlike(String a, String b) {
    add(Map.of(a, Values.NULL));
    add(Map.of(b, Values.NULL));

    lines();

    assertThat(alike).containsExactlyInAnyOrder(a, b);
  }

  @Test
  void theLinesAreBoundedWhateverTheKeysAndStillCountEveryValue() {
    for (int i = 0; i < 300; i++) {
      add(Values.fields(tree(4)));
    }

    List<FieldLine> lines = lines();

    assertThat(lines).hasSizeLessThan(8_000).allMatch(line -> line.missing() >= 0);
    assertThat(lines.stream().mapToLong(FieldLine::nulls).sum()).isEqualTo(300L * 4 * 4 * 4 * 4);
  }

  private Value tree(int depth) {
    return depth == 0
        ? Values.NULL
        : Values.map(
            IntStream.range(0, 4)
                .boxed()
                .collect(
                    Collectors.toMap(
                        i -> letters(depth % 2 == 0 ? 1 : 6, 36) + (char) ('a' + i),
                        i -> tree(depth - 1))));
  }

  private void add(Map<String, Value> fields) {
    profile.add(
        Document.newBuilder()
            .setName("projects/p/databases/d/documents/c/" + id())
            .putAllFields(fields)
            .build());
  }

  private List<FieldLine> lines() {
    return profile.lines(pair -> alike.addAll(List.of(pair.field(), pair.other())));
  }

  private String id() {
    return letters(20, 0);
  }

  private String letters(int count, int from) {
    return random
        .ints(count, from, LETTERS.length())
        .mapToObj(at -> LETTERS.substring(at, at + 1))
        .collect(Collectors.joining());
  }
}
