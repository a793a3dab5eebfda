package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plan names each value that a step takes away and stores nowhere else. */
class PlannedDropsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          each: {field: lines, remove: [price]} | the value of lines[].price
          each: {field: lines, each: {field: parts, remove: [n]}} | the value of lines[].parts[].n
          each: {field: lines, rename: {price: id}, onConflict: overwrite} | the value of lines[].id
          derive: {lines: "doc.lines.filter(l, has(l.id))"} | elements of lines
          derive: {lines: "doc.lines.map(l, l.price)"} | elements of lines
          update: {tags: !arrayRemove [b]} | elements of tags
          update: {name: null} | the value of name
          update: {name: ""} | the value of name
          do: [{write: {forEach: doc.lines, path: "'l/' + string(key)", data: {id: item.?id, p: item.price, parts: item.?parts, n: key + 1}}}, {remove: [lines]}] | the value of lines
          do: [{write: {forEach: doc.lines, path: "'l/' + string(key)", data: {id: item.?id, p: item.price, parts: item.?parts, n: item.qty}}}, {remove: [lines]}] |
          do: [{write: {forEach: doc.byKey, path: "'l/' + key", data: {v: item.n}}}, {remove: [byKey]}] |
          do: [{write: {forEach: doc.byKey, path: "'l/' + key", data: {v: "3"}}}, {remove: [byKey]}] | the value of byKey
          do: [{derive: {name: "size(doc.name) + 2"}}, {remove: [five]}] | the value of five
          derive: {lines: "doc.lines.map(l, {'n': l.qty, ?'id': l.?id, ?'parts': l.?parts})"} | the value of lines[].price
          derive: {lines: "doc.lines.map(l, {'n': l.qty, 'p': l.price, ?'id': l.?id, ?'parts': l.?parts})"} |
          derive: {lines: "doc.lines.map(l, l.without('qty') + {'n': l.qty})"} |
          update: {m: none} | the value of m
          do: [{write: {forEach: doc.lines, path: "item.?id.optMap(i, 'l/' + i)", data: item}}, {remove: [lines]}] | the value of lines
          do: [{write: {path: "'l/' + id", data: {m: doc.m}}}, {remove: [m, name]}] | the value of name
          do: [{write: {forEach: doc.tags.distinct(), path: "'l/' + item", data: "{}"}}, {remove: [tags]}] |
          do: [{copyTo: "'l/' + id"}, {remove: [m, name]}] |
          do: [{remove: [name]}, {moveTo: "'l/' + id"}] | the value of name
          do: [{update: {name: null}}, {copyTo: "'l/' + id"}, {delete: true}] | the value of name
          do: [{each: {field: lines, remove: [price]}}, {moveTo: "'l/' + id", recursive: true}] | the value of lines[].price
          do: [{update: {k: Ann}}, {remove: [name]}, {copyTo: "'l/' + id"}] | the value of name
          do: [{update: {k: Ann}}, {remove: [name]}] | the value of name
          do: [{derive: {k: doc.m.x}}, {remove: [five]}] | the value of five
          each: {field: lines, do: [{defaults: {v: 1, w: 2}}, {remove: [price]}]} | the value of lines[].price
          each: {field: byKey, do: [{update: {v: 3}}, {remove: [n]}]} | the value of byKey.k.n
          each: {field: byKey, rename: {n: v}} |
          each: {field: lines, each: {field: parts, rename: {n: v}}} |
          do: [{rename: {name: k}}, {moveTo: "'l/' + id"}] |
          each: {field: lines, rename: {price: cost}} |
          each: {field: lines, do: [{rename: {price: cost}}, {update: {qty: 9}}]} |
          each: {field: lines, derive: {price: item.price * 100}} |
          derive: {tags: doc.tags.distinct(), lines: doc.lines.reverse()} |
          do: [{derive: {x: doc.m.x}}, {remove: [m]}] |
          """)
  void drops(String step, String what) {
    project
        .write("V1__a.yaml", "steps: [{collection: o, " + step + "}]")
        .given(
            "{o/a: {five: 5, byKey: {k: {n: 3}}, name: Ann, m: {x: 5}, tags: [a, b, a], lines:"
                + " [{id: k, price: 1, qty: 1, parts: [{n: 7}]}, {price: 2, qty: 2}]}}");

    assertThat(project.emberway().plan().warnings())
        .filteredOn(one -> one.contains("In 1 document, drops "))
        .hasSize(what == null ? 0 : 1)
        .allMatch(one -> one.endsWith("drops " + what + "."));
  }

  @Test
  void oneOfTwoEqualValuesGoesFromAnElementThatIsReadWhole() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: o, derive: {lines: \"doc.lines.map(l, l.without(['a', 'b']) +"
                + " {'c': l.a})\"}}]")
        .given("{o/a: {lines: [{a: true, b: true}]}}");

    assertThat(project.emberway().plan().warnings())
        .anyMatch(one -> one.endsWith("drops the value of lines[].b."));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          write: {forEach: doc.members, path: "'m/' + newId(key)", data: item} | true
          write: {forEach: doc.members, path: "'m/' + key + '/teams/' + id", data: item} | false
          write: {forEach: doc.members, path: "'m/' + newId(key)", data: "item + {'user': key}"} | false
          derive: {all: "doc.members.transformList(k, v, v)"} | true
          derive: {all: "doc.members.transformList(k, v, v + {'id': k})"} | false
          """)
  void theKeysOfAMapThatIsTakenApart(String operation, boolean lost) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: o, do: [{" + operation + "}, {remove: [members]}]}]")
        .given("{o/a: {members: {ann: {role: x}, bob: {role: y}}}}");

    assertThat(project.emberway().plan().warnings())
        .filteredOn(one -> one.contains("drops the keys of members"))
        .hasSize(lost ? 1 : 0);
    assertThat(project.emberway().migrate().warnings())
        .hasSize(lost ? 1 : 0)
        .allMatch(one -> one.contains("stores its keys nowhere"));
  }
}
