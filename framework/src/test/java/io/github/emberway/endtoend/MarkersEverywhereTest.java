package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Lists;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * Every place, with every kind of marker and of conversion. After `undo` and a second `migrate`, no
 * value of the application's is converted, and no value from before is converted twice or not at
 * all. In the texts, @ stands for the fields' holder in an expression, and % in a field path.
 */
@Tag("slow")
class MarkersEverywhereTest {
  private record Place(
      String name, String holder, String prefix, String step, UnaryOperator<Object> wrap) {}

  private record Marker(String test, String set, Map<String, Object> before) {}

  private static final List<Place> PLACES =
      List.of(
          new Place("top", "doc", "", "BODY", one -> one),
          new Place("nested", "doc.m", "m.", "BODY", one -> Map.of("m", one)),
          new Place(
              "entry", "item", "", "each: {field: m, BODY}", one -> Map.of("m", Map.of("k", one))),
          new Place(
              "element", "item", "", "each: {field: m, BODY}", one -> Map.of("m", List.of(one))));
  private static final List<Marker> MARKERS =
      List.of(
          new Marker("!has(@.v)", "{update: {%v: 2}}", Map.of()),
          new Marker("@.v == 1", "{update: {%v: 5}}", Map.of("v", 1L)),
          new Marker("@.v < 2", "{derive: {%v: '@.v + 1'}}", Map.of("v", 1L)),
          new Marker("@.?v.orValue(0) < 2", "{derive: {%v: '@.?v.orValue(1) + 1'}}", Map.of()),
          new Marker("@.v == 'NOK'", "{derive: {%v: \"@.v + '_CENTS'\"}}", Map.of("v", "NOK")),
          new Marker("!@.v", "{update: {%v: true}}", Map.of("v", false)),
          new Marker("!has(@.v)", "{defaults: {%v: 2}}", Map.of()),
          new Marker("!has(@.meta)", "{update: {%meta: {v: 2}}}", Map.of()),
          new Marker("!has(@.cents)", "{derive: {%cents: '@.?q.orValue(0) >= 0'}}", Map.of()));
  private static final List<String> CONVERSIONS =
      List.of(
          "{if: 'has(@.p) && @.p != null', derive: {%p: '@.p * 100'}}",
          "{if: 'has(@.p) && @.p != null', derive: {%p: '@.p * 100', %q: '@.q * 100'}}",
          "{if: '@.?p.orValue(0) in [0, 7, 700]', update: {%p: 9}}",
          "{if: 'has(@.p) && @.p != null', derive: {%t: '@.p * 100'}}, {if: 'has(@.t)', derive:"
              + " {%p: '@.t'}}, {remove: [%t]}",
          "{if: 'has(@.p) && @.p != null', derive: {%old: '@.p', %p: '@.p * 100'}}");

  /** What p holds in each pair of documents. The application then writes the first of the two. */
  private static final List<Object> PRICES = List.of(0L, 7L, 3L, "null", "missing");

  @TestFactory
  Stream<DynamicTest> nothingIsConvertedTwice() {
    return Lists.<Object>cartesianProduct(PLACES, MARKERS, CONVERSIONS).stream()
        .map(
            parts -> {
              Place place = (Place) parts.get(0);
              Marker marker = (Marker) parts.get(1);
              String body =
                  "where: \"%s\", do: [%s, %s]"
                      .formatted(marker.test(), parts.get(2), marker.set())
                      .replace("@", place.holder())
                      .replace("%", place.prefix());
              String step = place.step().replace("BODY", body);
              return dynamicTest(place.name() + ": " + step, () -> check(place, marker, step));
            });
  }

  private static void check(Place place, Marker marker, String step) throws Exception {
    try (Project project = new Project()) {
      project.write("V1__a.yaml", "{reversible: true, steps: [{collection: c, " + step + "}]}");
      for (Object price : PRICES) {
        Map<String, Object> fields = new HashMap<>(marker.before());
        fields.put("q", 4L);
        if (!price.equals("missing")) {
          fields.put("p", price.equals("null") ? null : price);
        }
        put(project, "c/written-" + price, place.wrap().apply(fields));
        put(project, "c/left-" + price, place.wrap().apply(fields));
      }
      project.emberway().migrate();
      Map<String, Object> expected = new HashMap<>();
      for (Object price : PRICES) {
        String written = "c/written-" + price;
        put(project, written, withPrice(project.db().data(written)));
        Stream.of(written, "c/left-" + price)
            .forEach(path -> expected.put(path, project.db().data(path)));
      }

      project.emberway().undo();
      project.emberway().migrate();

      expected.forEach(
          (path, data) ->
              assertThat(project.db().data(path)).as(step + " " + path).isEqualTo(data));
    }
  }

  /** The same, with 700 in p of the map that holds q. */
  private static Object withPrice(Object value) {
    if (value instanceof List<?> list) {
      return List.of(withPrice(list.get(0)));
    }
    Map<Object, Object> map = new HashMap<>((Map<?, ?>) value);
    if (map.containsKey("q")) {
      map.put("p", 700L);
    } else {
      map.replaceAll((key, inner) -> withPrice(inner));
    }
    return map;
  }

  private static void put(Project project, String path, Object data) {
    TestDatabase.get(project.db().client().document(path).set(data));
  }
}
