package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data that comes from outside a document is not stored in an odd shape in silence. */
class NewDocumentsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          documents: {p/z: {price: "3"}} | It stores price as a string, and in the documents that p had before, that field is an integer
          documents: {p/new: {size: {w: "3"}}} | It stores size.w as a string
          documents: {p/new: {zip: 5003}} | It stores zip as an integer
          documents: {p/new: {price: 3.5, zip: "5003"}, q/a: {price: "3"}} |
          file: a.csv, write: {path: "'p/' + row.sku", data: row} | It stores price as a string
          file: a.csv, write: {path: "'p/' + row.sku", data: {price: int(row.price)}} |
          file: a.csv, write: {path: "'q/' + row.sku", data: row} |
          file: long.csv, write: {path: "'q/' + row.ean", data: {n: int(row.n)}} | The column "ean" has a value such as 1.23457E+11
          collection: p, update: {prefs: {mail.weekly: false}} | takes "mail.weekly" as one name
          collection: p, defaults: {prefs: {hits: {example.com: 1, 'a.b': 2, 1.5: 3}}} |
          file: dots.csv, write: {path: "'q/' + row.sku", data: row} | a field named `to.city`
          file: date.json, write: {path: "'q/' + key", data: row} | a plain map in at that stands for a timestamp
          file: wrapped.json, write: {path: "'q/' + key", data: row} | a whole collection as the one document q/q
          file: wrapped.json, write: {forEach: row, path: "'q/' + key", data: item} |
          file: a.json, write: {path: "'q/' + key", data: row} | a plain map in log that stands for a timestamp
          file: a.json, write: {path: "'q/' + key", data: {at: "timestamp(row.log[0]._seconds)"}} |
          collection: p, lookup: {n: {from: "'p'", get: all}}, write: {forEach: n, path: "path + '/o/' + item.id", data: item} | of a lookup by query as a document
          collection: p, lookup: {n: {from: "'p'", get: first}}, derive: {top: n} | of a lookup by query as top
          collection: p, lookup: {n: {from: "'p'", get: first}}, derive: {top: n.doc} |
          """)
  void warns(String step, String warning) {
    project
        .write("a.csv", "sku,price\na,10\n")
        .write("long.csv", "ean,n\n7,1\n4.00638E+12,2\n")
        .write("date.json", "{\"a\": {\"at\": {\"$date\": \"2024-01-05T00:00:00Z\"}}}")
        .write("wrapped.json", "{\"q\": {\"a\": {\"n\": 1}, \"b\": {\"n\": 2}}}")
        .write("dots.csv", "sku,to.city\na,Oslo\n")
        .write("a.json", "{\"a\": {\"log\": [{\"_seconds\": 1700000000, \"_nanoseconds\": 0}]}}")
        .write("V1__a.yaml", "steps: [{" + step + "}]")
        .given("{p/z: {price: 5, zip: '0150', size: {w: 1}}}");

    project.assertWarnsOnce(warning);
  }

  @Test
  void aByteOrderMarkWithinAFileDoesNotGoIntoAnIdUnseen() {
    project
        .write("t.csv", "\ufeffsku,name\n1,Pen\n\ufeff2,Ink\n")
        .write(
            "V1__a.yaml",
            "steps: [{file: t.csv, write: {path: \"'p/' + row.sku\", data: {name: row.name}}}]");

    project.assertWarnsOnce("a character that cannot be seen");
  }

  @Test
  void eachColumnOfAnotherTypeIsNamed() {
    project.given("{old/1: {n: 1, ok: true}}");
    project
        .write("a.csv", "id,n,ok\n2,5,true\n")
        .write(
            "V1__a.yaml", "steps: [{file: a.csv, write: {path: \"'old/' + row.id\", data: row}}]");

    assertThat(project.emberway().migrate().warnings())
        .satisfiesExactly(
            one -> assertThat(one).contains("It stores n as a string"),
            one -> assertThat(one).contains("It stores ok as a string"));
  }
}
