- name: text, maps, sums and times
  given: {t/a: {title: " Crème Brûlée, 2 ways! ", phone: "+47 (22) 12-34", code: null, day: 05.03.2024 14:30, lines: [{n: 2}, {n: 3}], m: {a: 1}}}
  spec: |
    steps:
      - collection: t
        derive:
          title: regex.replace(regex.replace(doc.title.unaccent().lower(), '[^a-z0-9]+', '-'), '^-|-$', '')
          phone: regex.replace(doc.phone, r'\D', '')
          code: coalesce(doc.?code, id)
          day: parseTime(doc.day, ['yyyy-MM-dd', 'dd.MM.yyyy HH:mm'], 'Europe/Oslo')
          lines: doc.lines.map(l, l.n).sum()
          m: "doc.m + {'b': 2}"
  then: {t/a: {title: creme-brulee-2-ways, phone: "47221234", code: a, day: !timestamp "2024-03-05T13:30:00Z", lines: 5, m: {a: 1, b: 2}}}

- name: maps keep every kind of value, and a bound document is read whole
  given: {t/a: {m: {r: !ref u/a, v: !vector [1.0], n: null, l: [1], gone: 1}, other: 7}}
  spec: |
    steps:
      - collection: t
        derive:
          m: doc.m.without('gone').transformMap(k, v, v) + doc.m.without(['gone', 'r'])
          seen: cel.bind(d, doc, d.other)
          none: coalesce(doc.?a, doc.?b)
  then: {t/a: {m: {r: !ref u/a, v: !vector [1.0], n: null, l: [1]}, other: 7, seen: 7}}

- name: a bound id may send two documents to one target
  given: {t/a: {n: 1}, t/b: {n: 2}}
  spec: |
    steps: [{collection: t, copyTo: "cel.bind(id, 'x', 'u/' + id)", onError: skip}]
  then: {t/a: {n: 1}, t/b: {n: 2}, u/x: {n: 1}}

- name: the length of a list is no missing field
  given: {t/a: {tags: [x]}}
  spec: |
    steps: [{collection: t, where: doc.tags.length > 0, delete: true}]
  fails: [t/a, size(x)]

- name: a field may be called length
  given: {t/a: {box: {length: 2}}, t/b: {box: {}}}
  spec: |
    steps: [{collection: t, where: doc.box.length > 0, delete: true}]
  then: {t/b: {box: {}}}

- name: "the CEL for doc.a === 1"
  spec: |
    steps: [{collection: t, where: "doc.a === 1", delete: true}]
  refused: ["write == for"]

- name: "the CEL for doc.a !== undefined"
  spec: |
    steps: [{collection: t, where: "doc.a !== undefined", delete: true}]
  refused: ["!has(doc.a)"]

- name: "the CEL for doc.a.toLowerCase() == id"
  spec: |
    steps: [{collection: t, where: "doc.a.toLowerCase() == id", delete: true}]
  refused: ["x.lower()"]

- name: "the CEL for doc.tags.includes(id)"
  spec: |
    steps: [{collection: t, where: "doc.tags.includes(id)", delete: true}]
  refused: ["x in list"]

- name: "the CEL for (doc.a ?? 1) == 1"
  spec: |
    steps: [{collection: t, where: "(doc.a ?? 1) == 1", delete: true}]
  refused: ["coalesce(doc.?a"]

- name: "the CEL for data.a == 1"
  spec: |
    steps: [{collection: t, where: "data.a == 1", delete: true}]
  refused: ["doc.a for data.a"]

- name: "the CEL for doc.a?.b == 1"
  spec: |
    steps: [{collection: t, where: "doc.a?.b == 1", delete: true}]
  refused: ["doc.a.?b"]

- name: "the CEL for doc.tags.some(t => t == 1)"
  spec: |
    steps: [{collection: t, where: "doc.tags.some(t => t == 1)", delete: true}]
  refused: ["list.exists"]

- name: "the CEL for id.length > 1"
  spec: |
    steps: [{collection: t, where: "id.length > 1", delete: true}]
  refused: ["size(x)"]

- name: "the CEL for doc.a == active"
  spec: |
    steps: [{collection: t, where: "doc.a == active", delete: true}]
  refused: ["\"'active'\""]

- name: those of CEL's own that the reference lists
  given: {t/a: {}}
  spec: |
    steps:
      - collection: t
        do:
          - assert: "'ab'.indexOf('b') == 1 && 'ab'.charAt(0) == 'a' && 'ab'.substring(1) == 'b'"
          - assert: "[2, 1, 2].distinct().sort().reverse().slice(0, 1) == [2] && [[1], [2]].flatten() == [1, 2]"
          - assert: "dyn([{'n': 2}, {'n': 1}].sortBy(x, x.n))[0].n == 1 && sets.intersects([1], [1, 2])"
          - assert: "[5].transformList(k, v, k + v) == [5] && {'a': 1}.transformMap(k, v, v + 1) == {'a': 2} && [5].exists(k, v, k == 0)"
          - assert: "coalesce(optional.ofNonZeroValue(''), 'x') == 'x' && optional.of(1).optMap(v, v + 1).orValue(0) == 2"
          - assert: "math.abs(-1) == 1 && math.floor(1.5) == 1.0 && math.ceil(1.5) == 2.0 && cel.bind(x, 1, x + x) == 2"

- name: more patterns that give another time than they seem to
  given: {t/1: {p: d/M/y}, t/2: {p: "yyyy-MM-dd'T'HH:mm'Z'"}, t/3: {p: yyyy-ww}, t/4: {p: "HH:mm A"}, t/5: {p: YYYY-ww}}
  spec: |
    steps:
      - collection: t
        onError: skip
        derive:
          p: "id == '1' ? string(parseTime('5/3/24', doc.p, 'UTC')) : timestamp('2024-12-30T10:00:00Z').format(doc.p, 'Europe/Oslo')"
  then: {t/1: {p: d/M/y}, t/2: {p: "yyyy-MM-dd'T'HH:mm'Z'"}, t/3: {p: yyyy-ww}, t/4: {p: "HH:mm A"}, t/5: {p: 2025-01}}

- name: a small s for milliseconds is explained
  given: {t/a: {p: "HH:mm:ss.sss"}}
  spec: |
    steps: [{collection: t, derive: {at: "now.format(doc.p, 'UTC')"}}]
  fails: [t/a, Write SSS]
