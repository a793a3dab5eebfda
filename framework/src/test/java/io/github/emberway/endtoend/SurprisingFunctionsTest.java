package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A function that does what CEL says, and not what people expect, is warned of where it matters.
 */
@Tag("slow")
class SurprisingFunctionsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {k: doc.name.matches('test')} ¦ only a part fits
          derive: {k: "matches(doc.name, '[^l]+')"} ¦ only a part fits
          derive: {k: "doc.name.matches('(?i)^none|test$')"} ¦ only a part fits
          derive: {k: "doc.name.matches('^(none|test)$')"} ¦
          derive: {k: doc.name.matches('.*test.*')} ¦
          derive: {k: doc.name.matches('^la')} ¦
          derive: {k: doc.name.matches('st$')} ¦
          derive: {k: "doc.name.matches('[a-z]+')"} ¦
          derive: {k: "coalesce(doc.?net, 0) + coalesce(doc.?net, 0)"} ¦ adds numbers for some documents
          derive: {k: "doc['net'] + doc.?net.orValue(0)"} ¦ adds numbers for some documents
          derive: {k: "double(doc.net) + double(doc.net)"} ¦
          derive: {k: doc.tax + doc.tax} ¦ doc.tax + doc.tax joins texts that read as numbers
          derive: {k: string(doc.tax) + doc.tax} ¦
          derive: {k: doc.tax + doc.name} ¦
          derive: {k: int(doc.?price.orValue(0)) * 100} ¦ before the multiplication
          derive: {k: "int(coalesce(doc.?price, 0)) * 100"} ¦ before the multiplication
          derive: {k: "doc.?price.optMap(p, int(p) * 100)"} ¦ before the multiplication
          derive: {k: int(double(doc.tax)) * 100} ¦ before the multiplication
          derive: {k: round(doc.price) * 100} ¦ before the multiplication
          derive: {k: round(doc.price / 5) * 5} ¦
          derive: {k: "doc.lines.map(l, has(l.qyt) ? 1 : 2)"} ¦ Did you mean qty?
          derive: {k: "doc.lines.map(l, has(l.qtty) ? 1 : 2)"} ¦ Did you mean qty?
          derive: {k: "doc.lines.map(l, has(l.qtr) ? 1 : 2)"} ¦
          derive: {k: "doc.name.split('[,;]')"} ¦ looks like a regular expression
          derive: {k: "doc.name.split(',|;')"} ¦ looks like a regular expression
          derive: {k: "doc.name.split(' +')"} ¦ looks like a regular expression
          derive: {k: "doc.name.replace('^0', '+47')"} ¦ looks like a regular expression
          derive: {k: "doc.name.replace('/$', '')"} ¦ looks like a regular expression
          derive: {k: "doc.name.replace('US$', '').replace('$', '').replace('^', '').replace('[draft]', '')"} ¦
          derive: {k: "doc.name.split('|') + doc.name.split(' | ') + doc.name.split('||') + doc.name.split('+')"} ¦
          derive: {k: string(doc.price / 0)} ¦ gives NaN or an infinity
          derive: {k: doc.price / 0 > 1.0} ¦ gives NaN or an infinity
          derive: {k: "math.greatest(doc.ms, 1804067200)"} ¦ in seconds against one in milliseconds
          derive: {k: "'/users/${id}'"} ¦ is not filled in
          update: {k: 'Dear ${name}'} ¦
          derive: {k: newId('user')} ¦ the same id every time
          derive: {k: newId('user' + path)} ¦
          where: type(doc.mixed) == double, update: {k: 1} ¦ meets an integer
          where: type(doc.mixed) == double || type(doc.mixed) == int, update: {k: 1} ¦
          derive: {k: size(doc.tags)} ¦ the characters of a text for others
          where: doc.tags.size() > 1, update: {k: 1} ¦ the characters of a text for others
          where: size(doc.tags) > 0, update: {k: 1} ¦
          derive: {k: "type(doc.tags) == list ? size(doc.tags) : 1"} ¦
          derive: {k: size(doc.name)} ¦
          derive: {k: doc.tags == 'red'} ¦ compares a list with a string
          derive: {k: doc.tags == 'green'} ¦
          derive: {k: doc.at.getMonth()} ¦ counts from 0
          where: doc.at.getDayOfMonth('UTC') == 4, update: {k: 1} ¦ counts from 0
          derive: {k: string(doc.at.getDayOfYear()) + '.'} ¦ counts from 0
          derive: {k: doc.at.getMonth() + 1} ¦
          derive: {k: doc.at.getMonth() + 0} ¦
          derive: {k: "['Jan', 'Feb'][doc.at.getMonth()]"} ¦
          derive: {k: doc.at.getMonth() == now.getMonth() || doc.at.getMonth() == 0} ¦
          where: has(doc.goneAt), delete: true ¦ the test for goneAt asks only whether that field is there, and is also true where it holds null
          where: doc.?goneAt.hasValue(), update: {k: 1} ¦ where it holds null
          where: "'goneAt' in doc", update: {k: 1} ¦ where it holds null
          where: has(doc.banned), update: {k: 1} ¦ where it holds false
          derive: {k: has(doc.photo)} ¦ where it holds an empty text
          derive: {lines: "doc.lines.filter(l, !has(l.off))"} ¦ the test for off
          each: {field: lines, where: has(item.off), update: {k: 1}} ¦ the test for off
          where: has(doc.goneAt) && doc.goneAt != null, delete: true ¦
          where: has(doc.goneAt), rename: {goneAt: leftAt} ¦
          where: has(doc.goneAt), remove: [goneAt] ¦
          where: has(doc.photo), derive: {k: "doc['photo']"} ¦
          each: {field: lines, where: has(item.off), rename: {off: k}} ¦
          where: has(doc.name), update: {k: 1} ¦
          derive: {k: int(doc.price * 100)} ¦ falls just short of an integer
          derive: {k: int(doc.price)} ¦
          derive: {k: "int(double('1234567890123456789'))"} ¦ changes the last digits
          derive: {k: "int(double('1000000000000000000'))"} ¦
          derive: {ms: doc.price * 2, k: doc.ms + 1} ¦ reads ms as it was before this `derive`
          derive: {k: doc.ms + 1, ms: doc.price * 2} ¦
          derive: {ms: doc.price * 2, k: doc.ms} ¦
          derive: {ms: doc.price * 2, price: doc.ms + 1} ¦
          derive: {k: int(doc.price) * 100} ¦ cuts off a fraction before the multiplication
          derive: {k: int(doc.price / 10) * 10} ¦
          derive: {k: int(math.floor(doc.price * 100))} ¦ falls just short of an integer
          derive: {k: math.trunc(doc.price * 100)} ¦ falls just short of an integer
          derive: {k: math.ceil(1.1 * 100)} ¦ just past an integer
          derive: {k: math.ceil(doc.price * 100) + math.floor(1.1 * 100)} ¦
          where: doc.app < '1.9.0', update: {k: 1} ¦ 1.9.0 comes after 1.10.0
          query: [{field: app, lt: 1.9.0}], update: {k: 1} ¦ 1.9.0 comes after 1.10.0
          where: doc.app < '2.0.0', update: {k: 1} ¦
          where: doc.day < '15.06.2024', update: {k: 1} ¦ texts that read as dates
          derive: {k: "['31/12/2023', '01/01/2024'].sort()"} ¦ texts that read as dates
          derive: {k: "['2024-01-01', '2023-12-31'].sort()"} ¦
          where: doc.ms > int(doc.at), update: {k: 1} ¦ in seconds against one in milliseconds
          derive: {k: int(doc.at) - doc.ms} ¦ in seconds against one in milliseconds
          query: [{field: ms, gt: 1600000000}], update: {k: 1} ¦ in seconds against one in milliseconds
          query: [{field: ms, gt: 1600000000000}], update: {k: 1} ¦
          derive: {k: "[doc.ms, int(doc.at)].sort()"} ¦ in seconds against one in milliseconds
          derive: {k: "math.greatest([doc.ms, int(doc.at)])"} ¦ in seconds against one in milliseconds
          derive: {k: "[doc.ms, 5].sort()"} ¦
          where: doc.ms > int(doc.at) * 1000, update: {k: 1} ¦
          derive: {k: "doc.steps.map(n, doc.steps[n])"} ¦ takes 10 before 2
          derive: {k: "doc.steps.transformList(n, v, v)"} ¦ takes 10 before 2
          derive: {k: "doc.steps.map(n, n).sortBy(n, int(n)).map(n, doc.steps[n])"} ¦
          derive: {k: "doc.steps.map(n, doc.steps[n]).sum()"} ¦
          derive: {k: "doc.roles.map(r, r.upper())"} ¦ a map's keys for others
          derive: {k: "doc.roles.transformList(i, r, r.upper())"} ¦
          derive: {k: "doc.flags.map(f, f)"} ¦ also those that are false
          derive: {k: "has(doc.flags) ? doc.flags.map(f, f) : []"} ¦ also those that are false
          derive: {k: "doc.?flags.orValue({}).exists(f, f == 'b')"} ¦ also those that are false
          derive: {k: "doc.flags.filter(f, doc.flags[f])"} ¦
          derive: {k: "doc.flags.map(f, f).filter(f, doc.flags[f])"} ¦
          derive: {k: "doc.flags.transformList(f, on, on, f)"} ¦
          derive: {k: "doc.flags.transformList(f, on, f)"} ¦ also those that are false
          write: {forEach: doc.flags, path: "path + '/f/' + key", data: {k: key}} ¦ also those that are false
          write: {forEach: doc.flags, path: "path + '/f/' + key", data: {k: item}} ¦
          write: {forEach: "doc.flags.filter(k, doc.flags[k])", path: "path + '/f/' + item", data: {k: 1}} ¦
          derive: {k: doc.price * 100} ¦ just misses an integer, such as in u/a
          derive: {k: doc.price * 10} ¦
          derive: {price: "has(doc.v) ? doc.price : doc.price * 2", v: 2} ¦
          derive: {k: "doc.steps.transformMap(n, v, v + 1)"} ¦
          derive: {k: string(math.floor(doc.price))} ¦ a text such as 7.0
          derive: {k: string(doc.price)} ¦
          derive: {k: doc.codes.sort()} ¦ as a text 9 comes after 10
          derive: {k: "doc.codes.sortBy(c, c)"} ¦ sortBy orders texts that read as numbers
          derive: {k: "doc.codes.sortBy(c, int(c))"} ¦
          derive: {k: doc.?goneAt.orValue(0)} ¦ meets null, which counts as a value
          where: doc.?goneAt.orValue(0) != 0, update: {k: 1} ¦ meets null
          where: doc.?goneAt.orValue(0) == 7, update: {k: 1} ¦
          where: doc.?goneAt.orValue(null) != null, update: {k: 1} ¦
          derive: {k: "parseTime('03.04.85', 'dd.MM.yy', 'UTC')"} ¦ a year of two digits
          derive: {k: "parseTime('03.04.25', 'dd.MM.yy', 'UTC')"} ¦
          derive: {k: "parseTime('03.04.2085', 'dd.MM.yyyy', 'UTC')"} ¦
          derive: {k: "parseTime('03/04/2024', ['M/d/yyyy', 'dd/MM/yyyy'], 'UTC')"} ¦ the order of day and month
          derive: {k: "parseTime('03/04/2024', ['MM/dd/yyyy', 'dd.MM.yyyy'], 'UTC')"} ¦
          where: doc.name != 'latst', update: {k: 1} ¦ the text "latst" is never met
          do: [{if: doc.name == 'tset', update: {k: 1}}, {update: {j: 1}}] ¦ the text "tset" is never met
          where: "doc.name in ['test', 'tests', 'other']", update: {k: 1} ¦
          do: [{if: doc.goneAt == 7, update: {goneAt: 8}}, {if: doc.goneAt == 8, update: {goneAt: 9}}] ¦ those documents change twice
          do: [{if: doc.name == 'test', update: {name: done, k: 1}}, {if: doc.name == 'test', update: {j: 1}}] ¦ has the same `if`, and has made it false by then, such as in u/b
          do: [{if: doc.banned, moveTo: "'old/' + id"}, {if: doc.banned, update: {j: 1}}] ¦ has moved or deleted the document by then, such as u/b
          do: [{if: doc.banned, update: {j: 1}}, {if: doc.banned, moveTo: "'old/' + id"}] ¦
          do: [{if: doc.name == 'test', update: {j: 1}}, {if: doc.name == 'test', update: {name: done}}] ¦
          do: [{if: "!has(doc.k)", derive: {k: doc.name}}, {if: "!has(doc.k)", update: {k: none}}] ¦
          do: [{if: doc.goneAt == 8, update: {goneAt: 9}}, {if: doc.goneAt == 7, update: {goneAt: 8}}] ¦
          """)
  void warns(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given(
            """
            u/a: {name: latest, tags: 'red,blue', at: !timestamp 2024-01-05T00:00:00Z, goneAt: null, banned: false,
                  price: 19.99, codes: ['9', '10'], photo: '', lines: [{'off': null}, {n: 1, qty: 1}],
                  net: 1, tax: '2.5', mixed: 20,
                  flags: {a: true, b: false}, roles: [a], app: 1.10.0, day: 31.12.2023, ms: 1706713200000,
                  steps: {0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9, 10: 10}}
            u/b: {name: test, tags: [red, blue], at: !timestamp 2024-02-01T00:00:00Z, goneAt: 7, banned: true,
                  price: 0.5, codes: [], photo: x, lines: [], net: '10', tax: '5', mixed: 0.5,
                  flags: {a: true}, roles: {0: a}, app: 1.2.0, day: 01.01.2024, ms: 1706713200000, steps: {}}
            """);

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '~',
      textBlock =
          """
          collectionGroup: p, derive: {k: "path.split('/')[1]"} ¦ their own for those of a top-level collection
          collection: u/*/p, derive: {k: "path.split('/')[1]"} ¦
          collectionGroup: p, where: "path.split('/')[0] == 'u'", derive: {k: "path.split('/')[1]"} ¦
          """)
  void aGroupMayHaveATopLevelCollectionToo(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{" + step + "}]").given("{p/a: {}, u/x/p/b: {}}");

    project.assertWarnsOnce(warning);
  }
}
