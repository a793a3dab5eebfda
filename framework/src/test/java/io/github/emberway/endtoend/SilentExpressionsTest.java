package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An expression that gives no error, and cannot have done what was meant, is warned of. */
@Tag("slow")
class SilentExpressionsTest {
  private static final String GIVEN =
      "{orders/a: {by: u, org: '7', lines: [{qty: 2, price: 3, sku: 7, tags: [{n: 1}]}], v: 1,"
          + " names: {'7': x}}, orders/b: {by: u, org: 7, lines: [], v: N/A, names: {}}, users/u:"
          + " {name: Ann, org: 7}}";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          each: {field: lines, derive: {n: item.?qyt.orValue(1)}} | it reads item.qyt, and never finds it
          each: {field: lines, derive: {n: "has(item.pirce) ? 1 : 0"}} | Did you mean price?
          each: {field: lines, rename: {qyt: n, sku: code}} | `each` names qyt, which no element of lines has
          each: {field: lines, remove: [qyt, sku]} | `each` names qyt
          each: {field: lines, do: [{update: {k: 1}}, {each: {field: tag, update: {k: 1}}}]} | `each` names tag
          derive: {k: "doc.lines.map(l, l[?'Qty'].orValue(0))"} | Did you mean qty?
          lookup: {u: "'users/' + doc.by"}, derive: {k: "coalesce(u.?nmae, 'x')"} | it reads u.nmae, and never finds it. Did you mean name?
          lookup: {u: {from: "'users'", get: all}}, derive: {k: "u.map(x, x.?name.orValue(''))"} | fields under `doc`
          lookup: {u: {from: "'users'", get: first}}, derive: {k: "u.?doc.nmae.orValue('')"} | it reads u.doc.nmae
          where: "doc.by != ref('users/u')", update: {k: 1} | compares a string with a reference
          derive: {lines: "doc.lines.filter(l, l.sku == '7')"} | l.sku == "7" compares an integer with a string
          each: {field: lines, derive: {k: item.sku != 'x'}} | compares an integer with a string
          derive: {k: "doc.org == '7'"} | compares an integer with a string
          derive: {k: "doc.org in [7, 8]"} | compares a string with an integer
          derive: {k: "7 in doc.names"} | compares an integer with a string
          lookup: {u: "'users/' + doc.by"}, where: doc.org != u.org, update: {k: 1} | compares a string with an integer
          where: doc.org != 7, update: {k: 1} | compares org with an integer
          each: {field: lines, derive: {item.price: item.price * 100}} | a field within a map named item
          each: {field: lines, rename: {qty: item.n}} | a field within a map named item
          each: {field: lines, update: {n: key}} | "key" is taken as text
          defaults: {at: createTime} | "createTime" is taken as text
          update: {k: id} | "id" is taken as text
          update: {k: newId(id)} | is taken as text
          update: {k: new Date()} | is taken as text
          update: {k: "serverTimestamp()"} | with no quotes
          update: {k: "!increment 1"} | with no quotes
          write: {forEach: "[1, 2]", path: "'t/' + id", data: {n: item}}, onConflict: keep | only the first is stored
          write: {forEach: "[1, 1]", path: "'t/' + id", data: {n: item}}, onConflict: keep |
          update: {k: "id", j: item, l: item(s), m: Ann (admin), item.n: 1} |
          lookup: {u: {from: "'users'", get: first}}, derive: {k: "[u.?id, u.doc.name, u.size(), doc.lines.map(u, u.qty)].size()"} |
          do: [{if: type(doc.v) == int, derive: {k: doc.v * 100}}, {remove: [v]}] | removes v where it has made nothing from it, or from a part of it, such as in orders/b
          do: [{rename: {names.7: k}}, {remove: [by, nmes]}] | It removes nmes, which none of its documents has
          do: [{derive: {t: doc.v}}, {derive: {k: doc.t}}, {remove: [t, v]}] |
          each: {field: lines, do: [{if: type(item.price) != int, derive: {c: item.price}}, {remove: [price]}]} | removes lines[].price where
          do: [{write: {forEach: doc.lines, path: "item.sku > 9 ? optional.of('l/x') : optional.none()", data: item}}, {remove: [lines]}] | removes lines where
          do: [{if: type(doc.v) == int, write: {path: "'l/' + id", data: {v: doc.v}}}, {remove: [v]}] | removes v where
          do: [{if: type(doc.v) == int, copyTo: "'l/' + id"}, {delete: true}] | deletes documents that it has not copied, or not in full, such as orders/b
          lookup: {u: "type(doc.v) == int ? 'users/u' : 'users/x'"}, do: [{derive: {k: u.?name}}, {remove: [v]}] | removes v where
          do: [{write: {forEach: doc.lines, path: "'l/' + string(item.sku)", data: item}}, {remove: [lines]}] |
          do: [{if: type(doc.v) != int, delete: true}, {moveTo: "'l/' + id"}] |
          do: [{rename: {v: w}}, {derive: {k: doc.?v.orValue(0)}}] | it reads v, which an earlier operation has removed or renamed
          do: [{rename: {v: by, by: v}}, {derive: {k: doc.v}}] |
          where: id == 'b', rename: {by: lines}, onConflict: keep | lets a null or empty lines win over the value of by
          where: id == 'b', rename: {names: by}, onConflict: overwrite | lets a null or empty names win over the value of by
          where: id == 'b', rename: {by: lines}, onConflict: overwrite |
          update: {names: {k: 1}} | replaces the whole map names
          update: {names: {}} |
          where: id == 'a', write: {path: "'users/u'", data: {org: 8}}, onConflict: overwrite | overwrites 1 document, such as users/u, which loses its value of name
          where: id == 'a', lookup: {u: "'users/u'"}, write: {path: "'users/u'", data: {org: 8}}, onConflict: overwrite | which loses its value of name
          where: id == 'a', lookup: {u: "'users/u'"}, write: {path: "'users/u'", data: "u + {'name': ''}"}, onConflict: overwrite | which loses its value of name
          where: id == 'a', lookup: {u: "'users/u'"}, write: {path: "'users/u'", data: "u + {'org': 8}"}, onConflict: overwrite |
          derive: {names: "{'by': doc.by}"} | with a map that lacks some of its keys
          derive: {names: "doc.names.without('7')"} |
          lookup: {f: {from: "'orders'", get: first}}, where: f.path != id, update: {k: 1} | compares a document's path with its id
          lookup: {f: {from: "'orders'", get: first}}, where: f.id != path, update: {k: 1} | compares a document's path with its id
          lookup: {f: {from: "'orders'", get: first}}, where: f.path != path && f.id != id, update: {k: 1} |
          derive: {k: doc.org + doc.org} | adds numbers for some documents, and joins texts for others
          derive: {k: doc.by + doc.by} |
          where: "!has(doc.bye)", update: {by: x} | It reads bye, which none of its documents has
          where: "!has(doc.k)", update: {k: x} |
          derive: {by: doc.lines} | replaces a value of by with null or an empty one, such as in orders/b
          derive: {by: "null", v: "doc.v == 'N/A' ? null : doc.v"} |
          update: {v: !increment 1} | v is a string in orders/b, so the tag cannot build
          update: {v: !serverTimestamp, n: !increment 1, lines: !arrayUnion [a]} |
          where: id == 'a', rename: {names: names.7} | moves names into itself
          rename: {by: by.id} |
          lookup: {f: {from: "'orders'", orderBy: names.7, get: all}}, derive: {k: f.size()} | never finds a document that lacks that field, such as orders/b
          derive: {names: "doc.names.map(k, doc.names[k].upper())"} | turns the map names into a list without its keys, such as in orders/a
          derive: {names: "doc.names.map(k, {'id': k, 'name': doc.names[k]})"} |
          do: [{write: {forEach: "doc.lines.filter(l, l.sku > 9)", path: "'l/x'", data: item}}, {remove: [lines]}] | removes lines where
          where: timestampFromMillis(1700000000) < now, update: {k: 1} | gives a time in early 1970
          derive: {k: timestampFromMillis(1700000000000), j: timestampFromMillis(0)} |
          where: id == 'a', update: {org: 1.10} | sets org to a double, and in some documents that field is a string
          defaults: {v: '0', k: 1} | sets v to a string, and in some documents that field is an integer
          set: {v: '0'}, merge: true | sets v to a string
          where: type(doc.org) == string, update: {org: 7} |
          update: {by: 1} |
          lookup: {u: "'users/' + doc.by"}, do: [{derive: {by: doc.by.upper()}}, {derive: {k: u.name}}] | the lookup `u` goes by by as it was stored
          lookup: {u: "'users/' + doc.by"}, do: [{derive: {by: u.name}}, {derive: {k: u.org}}] |
          derive: {names: "{'8': 1}"} | with a map that lacks some of its keys
          derive: {names: doc.by} | with one value, and its other keys are lost
          where: id == 'a', derive: {names: "doc.names['7']"} |
          where: id == 'a', derive: {names: 1, name: "doc.names['7']"} |
          where: "string(doc.org) > '10'", update: {k: 1} | orders texts that read as numbers
          where: "string(doc.org) > '5'", update: {k: 1} |
          update: {names: none} | replaces the whole map names
          defaults: {names: {k: 1}, k: 1} | adds no key to a map names that is there already
          defaults: {names.k: 1} |
          each: {field: lines, set: {q: 1}, merge: false} |
          do: [{each: {field: lines, derive: {by: doc.by}}}, {remove: [by]}] | removes by where it has made nothing from it, or from a part of it, such as in orders/b
          do: [{write: {forEach: doc.lines, path: "'l/' + id", data: doc + item}}, {delete: true}] | deletes documents that it has not copied, or not in full, such as orders/b
          do: [{update: {ids: [7]}}, {update: {ids: !arrayRemove ['7']}}] | reads like one of the tag's and has another type
          do: [{update: {ids: [7]}}, {update: {ids: !arrayUnion [7, '8']}}] |
          do: [{write: {forEach: doc.lines, path: "'l/' + string(key)", data: {n: item.qty}}}, {remove: [lines]}] | removes lines where
          derive: {k: "(now - timestamp(0)).getMilliseconds()"} | gives only the part below a second
          derive: {k: int(now) * 1000 + now.getMilliseconds()} |
          derive: {k: "doc.by.replace('[^0-9]', '')"} | take plain text
          derive: {k: "doc.by.split(r'[a-z]+')"} | take plain text
          derive: {k: "regex.replace(doc.by, '/[^0-9]/g', '')"} | without slashes
          derive: {k: 'doc.by.matches("\\bu")'} | a backspace
          derive: {k: 'doc.by.matches(r"\\bu") && doc.by.replace("[x]", "/a/").split(".")[0].matches("/a/b/")'} |
          derive: {by: "regex.replace(doc.by, '[a-z]', '')"} | replaces a value of by with null or an empty one
          derive: {v: "type(doc.v) == int ? doc.v : null"} | replaces a value of v with null or an empty one, such as in orders/b
          derive: {v: "doc.v == 1 ? null : doc.v", lines: "doc.lines.filter(l, false)"} |
          do: [{derive: {k: "type(doc.v) == int ? doc.v : null"}}, {remove: [v]}] | removes v where
          do: [{derive: {by: "coalesce(doc.?by, doc.?v)"}}, {remove: [v]}] | removes v where
          do: [{derive: {k: "coalesce(doc.?k, doc.?v)"}}, {remove: [v]}] |
          do: [{if: type(doc.v) == string, update: {k: 0}}, {remove: [v]}] | removes v where it has made nothing from it, or from a part of it, such as in orders/a
          do: [{if: doc.by == 'u', update: {k: 0}}, {remove: [by]}] |
          do: [{update: {names.k: 1}}, {derive: {k: doc.names.k}}, {remove: [names]}] | removes names where
          derive: {lines: "doc.lines.map(l, {'n': l.qty})"} | rebuilds the elements of lines without some of their keys
          derive: {lines: "doc.lines.map(l, {'q': l.qty, 'p': l.price, 's': l.sku, 't': l.tags})"} |
          derive: {lines: "doc.lines.map(l, l.without('qty'))"} |
          derive: {k: "doc.by == 'U'"} | comparing by meets a text that differs only in its case
          derive: {k: "doc.by != 'U' && !(doc.by in ['u'])"} |
          do: [{if: doc.by == 'U', update: {by: u}}, {update: {k: 1}}] |
          set: {v: !increment 1}, merge: true | v is a string in orders/b, so the tag cannot build
          set: {names: {}, k: 1}, merge: true | merging an empty map leaves names as it is, such as in orders/a
          update: {appVersion: 1.10} | stored without its last zero
          set: {app: {version: 1.10}}, merge: true | stored without its last zero
          update: {price: 1.10, version: 1.0} |
          derive: {k: "doc.v == 'N/A' ? 0 : doc.v"} |
          derive: {k: "doc.org in [7, '7']"} |
          derive: {k: "doc.org == '' && doc.org == null && type(doc.org) == int"} |
          each: {field: lines, derive: {n: item.?n.orValue(0) + item.?qty.orValue(0)}} |
          each: {field: lines, where: "!has(item.Price)", derive: {Price: item.price}} |
          each: {field: lines, do: [{rename: {qty: n}}, {derive: {m: item.?n}}, {remove: [n]}]} |
          derive: {lines: "doc.lines.map(l, has(l.Price) ? l : l + {'Price': l.price})"} |
          lookup: {u: "'users/' + doc.by"}, where: "!has(u.banned)", update: {k: 1} |
          """)
  void warnsOnce(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{collection: orders, " + step + "}]").given(GIVEN);

    List<String> planned = project.emberway().plan().warnings();
    List<String> said = project.configure().batchSize(1).load().migrate().warnings();

    assertThat(said)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
    assertThat(planned)
        .filteredOn(one -> one.contains(warning == null ? "On line" : warning))
        .hasSameSizeAs(said);
  }

  @Test
  void aColumnThatTheFileLacks() {
    project
        .write("a.csv", "id,name\na,Ann\n")
        .write(
            "V1__a.yaml",
            "steps: [{file: a.csv, write: {path: \"'t/' + row.id\", data: {name: row.?nmae}}}]");

    assertThat(project.emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("it reads row.nmae, and never finds it. Did you mean name?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "row.gone != true",
        "0 == row['qty']",
        "row.id != '' && !(row.qty in [0, 1])",
        "row.qty == -1.5"
      })
  void aCellAgainstWhatIsNoTextIsRefused(String where) {
    loadRows(where);

    project.refuses(
        ErrorCode.INVALID_MIGRATION, project.emberway()::migrate, "a cell is always text");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "int(row.qty) == 0",
        "row.gone == 'true'",
        "row.qty.size() == 1",
        "1 == row.qty.size()",
        "[{'n': 1}].all(row, row.n == 1)"
      })
  void aCellThatIsConvertedOrMeetsATextPasses(String where) {
    loadRows(where);

    assertThat(project.emberway().migrate().warnings()).isEmpty();
    project.assertContents("{t/a: {}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"u.?name.orValue('')", "coalesce(u, {}).size() > 0 ? u.name : ''", "has(u.name)"})
  void aFirstDocumentsFieldWithoutDocIsRefused(String expression) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: orders, lookup: {u: {from: \"'users'\", get: first}}, derive: {k:"
                + " \""
                + expression
                + "\"}}]")
        .given(GIVEN);

    project.refuses(ErrorCode.INVALID_MIGRATION, project.emberway()::migrate, "write u.doc.name");
  }

  @Test
  void aFirstDocumentIsNotWrittenBackWithItsWrapper() {
    String given = "{profiles/a: {bio: Hi}, users/a: {name: Ann}}";
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: profiles
                lookup: {u: {from: "'users'", get: first}}
                write: {path: u.path, data: "coalesce(u, {}) + {'bio': doc.bio}"}
                onConflict: overwrite
            """)
        .given(given);

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "add `.doc`");
    project.assertContents(given);
  }

  private void loadRows(String where) {
    project
        .write("a.csv", "id,gone,qty\na,true,0\n")
        .write(
            "V1__a.yaml",
            "steps: [{file: a.csv, where: \""
                + where
                + "\", write: {path: \"'t/' + row.id\", data: \"{}\"}}]");
  }

  @Test
  void aPlanDoesNotDoubtTheFieldThatAStepFillsIn() {
    project
        .write("V1__a.yaml", "steps: [{collection: orders, where: '!has(doc.k)', update: {k: 1}}]")
        .given(GIVEN);

    assertThat(project.emberway().plan().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{'A': 1, 'a': 2}.transformMapEntry(k, v, {k.lower(): v})", "{id: 1, id + '': 2}"})
  void twoEntriesWithOneKeyFailTheDocument(String map) {
    project
        .write("V1__a.yaml", "steps: [{collection: orders, derive: {m: \"" + map + "\"}}]")
        .given(GIVEN);

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "have the same key");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          lookup: {c: {from: "'u'", match: {mail: doc.mail}, get: count}}, derive: {k: c} | because their mail is null or empty too
          lookup: {c: {from: "'u'", match: {mail: optional.ofNonZeroValue(doc.mail)}, get: count}}, derive: {k: c} |
          lookup: {c: {from: "'u'", match: {mail: doc.mail}, get: count}}, where: doc.mail != null && c > 0, update: {k: 1} |
          lookup: {c: {from: "'u'", match: {mail: "null"}, get: count}}, derive: {k: c} |
          remove: [a.b] | To reach that one, write `a.b`
          remove: ["`a.b`"] |
          """)
  void nullsAndNamesWithADot(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given("{u/a: {mail: null, a.b: 1}, u/b: {mail: x, a: {b: 1}}}");

    assertThat(project.emberway().migrate().warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'amount': doc.price.amount * 100}", "doc.price.amount"})
  void aMapThatIsRebuiltFromOneOfItsKeys(String price) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {price: \"" + price + "\"}}]")
        .given("{u/a: {price: {amount: 5, currency: EUR}}}");

    assertThat(project.emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("it replaces the map price", "u/a");
  }

  @Test
  void weeksAreThoseOfIso8601() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - document: u/a
                derive:
                  a: timestamp('2021-01-03T00:00:00Z').format('YYYY-ww-e', 'UTC')
                  b: parseTime('2021-36-1', 'YYYY-ww-e', 'UTC').format('d MMM yyyy h a', 'UTC')
            """)
        .given("{u/a: {}}");

    project.emberway().migrate();

    project.assertContents("{u/a: {a: '2020-53-7', b: 6 Sep 2021 12 AM}}");
  }

  @Test
  void aSubstringPastTheEndSaysSo() {
    project
        .write("V1__a.yaml", "steps: [{collection: orders, derive: {k: 'doc.by.substring(0, 9)'}}]")
        .given(GIVEN);

    Project.fails(
        ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "past an end of the text");
  }
}
