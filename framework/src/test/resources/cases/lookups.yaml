- name: a list of paths gives a list in the same order
  given: {c/a: {ids: [y, gone, x, y]}, p/x: {name: X}, p/y: {name: Y}}
  spec: |
    steps:
      - collection: c
        lookup: {people: "doc.ids.map(i, 'p/' + i)"}
        derive: {names: "people.map(p, p == null ? '?' : p.name)"}
  then: {c/a: {ids: [y, gone, x, y], names: [Y, "?", X, Y]}, p/x: {name: X}, p/y: {name: Y}}

- name: first and all, in order, and what they give for nothing
  given: {t/a: {}, t/b: {}, s/1: {t: a, n: 2}, s/2: {t: a, n: 9}, s/3: {t: a}}
  spec: |
    steps:
      - collection: t
        lookup:
          any: {from: "'s'", match: {t: id}, get: first}
          ranked: {from: "'s'", match: {t: id}, orderBy: n desc, get: all}
        derive: {any: "any == null ? null : any.path", ranked: "ranked.map(s, s.id)"}
  then: {t/a: {any: s/1, ranked: ["2", "1"]}, t/b: {any: null, ranked: []}, s/1: {t: a, n: 2}, s/2: {t: a, n: 9}, s/3: {t: a}}

- name: matchAny takes more than thirty values, with repeats and null
  given: {t/a: {}, s/a: {n: 1}, s/b: {n: 44.0}, s/c: {n: 99}, s/d: {n: null}, s/e: {}}
  spec: |
    steps:
      - collection: t
        lookup:
          some: {from: "'s'", matchAny: {n: "dyn(lists.range(70)) + [1.0, 44, null]"}, get: count}
          none: {from: "'s'", matchAny: {n: "[]"}, get: count}
        derive: {some: some, none: none}
  then: {t/a: {some: 3, none: 0}, s/a: {n: 1}, s/b: {n: 44.0}, s/c: {n: 99}, s/d: {n: null}, s/e: {}}

- name: a sum passes over null and what is missing, and is a double if a part is
  given: {t/a: {}, s/a: {n: 1}, s/b: {n: 0.5}, s/c: {n: null}, s/d: {}}
  spec: |
    steps: [{collection: t, lookup: {all: {from: "'s'", get: sum, field: n}}, derive: {n: all}}]
  then: {t/a: {n: 1.5}, s/a: {n: 1}, s/b: {n: 0.5}, s/c: {n: null}, s/d: {}}

- name: a sum does not pass over a number that is stored as text
  given: {t/a: {}, s/a: {n: 1}, s/b: {n: "2"}}
  spec: |
    steps: [{collection: t, lookup: {all: {from: "'s'", get: sum, field: n}}, derive: {n: all}}]
  fails: [t/a, "`all`", a string]

- name: a share of a total that the step changes
  given: {s/a: {n: 1}, s/b: {n: 1}, s/c: {n: 2}}
  spec: |
    steps: [{collection: s, lookup: {all: {from: "'s'", get: sum, field: n}}, derive: {n: doc.n * 100 / all}}]
  then: {s/a: {n: 25}, s/b: {n: 25}, s/c: {n: 50}}

- name: all duplicates go, and not all but the last
  given: {u/a: {m: x}, u/b: {m: x}, u/c: {m: y}, u/d: {}}
  spec: |
    steps:
      - {collection: u, lookup: {same: {from: "'u'", match: {m: doc.m}, get: count}}, where: same > 1, delete: true}
  then: {u/c: {m: y}, u/d: {}}

- name: a query does not find what the step has written
  given: {u/a: {m: x}, u/b: {m: x}}
  spec: |
    steps:
      - collection: u
        lookup: {seen: {from: "'log'", match: {m: doc.m}, get: count}}
        write: {path: "'log/' + id", data: {m: doc.m, seen: seen}}
  then: {u/a: {m: x}, u/b: {m: x}, log/a: {m: x, seen: 0}, log/b: {m: x, seen: 0}}

- name: a running total through a query stops too
  given: {v/a: {}, v/b: {}, tally/t: {k: 1, n: 0}}
  spec: |
    steps:
      - collection: v
        lookup: {t: {from: "'tally'", match: {k: 1}, get: first}}
        write: {path: t.path, data: "t.doc + {'n': t.doc.n + 1}"}
        onConflict: overwrite
  fails: [running total]

- name: a misspelt collection is warned of
  given: {u/a: {}, u/a/posts/p: {}}
  spec: |
    steps: [{collection: u, lookup: {n: {from: "path + '/post'", get: count}}, derive: {n: n}}]
  then: {u/a: {n: 0}, u/a/posts/p: {}}
  warns: [u/a/post.]

- name: keys that do not go together
  spec: |
    steps:
      - collection: u
        lookup:
          a: {from: "'s'", get: sum}
          b: {from: "'s'", get: count, orderBy: n}
          c: {from: "'s'", get: first, orderBy: n downwards}
          d: {from: "'s'", get: all, where: doc.n}
          e: {from: "'s'", get: all, matchAny: {a: doc.a, b: doc.b}}
        delete: true
  refused: ["needs the `field`", "`orderBy` means nothing", "`asc` or `desc`", is not known here, one field]

- name: a target that is written back cannot also be changed by the step, whichever comes first
  given: {u/a: {main: m}, u/m: {main: m}, u/z: {main: n}, u/n: {main: n}}
  spec: |
    steps:
      - collection: u
        onError: skip
        lookup: {main: "'u/' + doc.main"}
        do:
          - {if: doc.main != id, write: {path: "'u/' + doc.main", data: "main + {'from': id}"}, onConflict: overwrite}
          - update: {v: 2}
  then: {u/a: {main: m}, u/m: {main: m, v: 2}, u/z: {main: n}, u/n: {main: n, v: 2}}
  warns: [skipped 2 documents]

- name: a sum of a field that no document has, and a match that finds nothing, are warned of
  given: {u/u: {}, o/o: {user: u, lines: [{price: 5}]}}
  spec: |
    steps:
      - collection: u
        lookup:
          s: {from: "'o'", match: {user: id}, get: sum, field: lines.price}
          c: {from: "'o'", match: {usr: id}, get: count}
        derive: {s: s, c: c}
  then: {u/u: {s: 0, c: 0}, o/o: {user: u, lines: [{price: 5}]}}
  warns: [adds up lines.price, finds no document in o]
