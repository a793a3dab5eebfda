- name: where indented under the operation
  given: {users/a: {}}
  spec: |
    steps:
      - collection: users
        update:
          plan: pro
          where: doc.paid == true
  refused: ["V1__case.yaml:5", filters nothing]

- name: where as a step of its own
  given: {users/a: {}}
  spec: |
    steps:
      - collection: users
        delete: true
      - where: doc.gone
  refused: ["V1__case.yaml:4", step before]

- name: where within do, and at the top
  spec: |
    steps:
      - collection: users
        do:
          - delete: true
            where: doc.gone
    where: doc.gone
  refused: ["V1__case.yaml:5", "V1__case.yaml:6"]

- name: a lone exclamation mark, which YAML would drop
  given: {users/a: {keep: true}}
  spec: |
    steps:
      - collection: users
        where: ! has(doc.keep)
        delete: true
  refused: ["V1__case.yaml:3", quotes]

- name: a negation that breaks the syntax
  spec: |
    steps:
      - collection: users
        where: !has(doc.a) && !has(doc.b)
        delete: true
  refused: ["V1__case.yaml:3", quotes]

- name: predicates and queries that are empty in other ways
  spec: |
    steps:
      - {collection: a, where: "", delete: true}
      - {collection: a, where: null, delete: true}
      - {collection: a, query: [], delete: true}
      - {collection: a, query: [{field: n}], delete: true}
      - {collection: a, query: [{field: n, equals: 1}], delete: true}
      - {collection: a, query: [{field: n, ne: }], delete: true}
  refused: [":2:", ":3:", ":4:", ":5:", ":6:", ":7:"]

- name: a predicate that is one quoted text
  spec: |
    steps: [{collection: a, where: "'doc.n == 1'", delete: true}]
  refused: [true or false]

- name: two operations with no do
  spec: |
    steps: [{collection: a, derive: {b: doc.a}, remove: [a]}]
  refused: ["`do`"]

- name: a colon with no space
  spec: |
    steps: [{collection: a, update: {n:1}}]
  refused: [needs a space]

- name: every problem at once, across files
  files:
    V1__a.yaml: |
      steps:
        - collection: a
          batchSize: 0
          update: {a: yes, b: 2024-01-05, c: 1_000, d: 1e3, e: 99999999999999999999}
    V2__b.yaml: |
      steps:
        - collection: a
          wher: x
          derive: {a: doc.a +}
    V3_c.yaml: ""
  refused: [from 1 to, '"yes" for the text, or true', "!timestamp 2024-01-05", or 1000 for, 1000.0, 64-bit, "Did you mean `where`", "V2__b.yaml:4", V3_c.yaml]

- name: tabs
  spec: "steps:\n\t- collection: a\n\t  delete: true\n"
  refused: ["V1__case.yaml:2", "V1__case.yaml:3", tab]

- name: curly quotes, around a value and inside an expression
  spec: |
    steps:
      - collection: a
        where: doc.plan != ‘pro’
        update:
          plan: “free”
  refused: ["V1__case.yaml:3", "V1__case.yaml:5", curly]

- name: curly quotes within a text are text
  given: {a/x: {}}
  spec: |
    steps: [{collection: a, do: [{update: {a: it’s, b: "“hi”"}}, {derive: {c: "'‘x’'"}}]}]
  then: {a/x: {a: it’s, b: “hi”, c: ‘x’}}

- name: a no-break space in the indentation
  spec: "steps:\n  - collection: a\n    update:\n      \u00a0n: 1\n"
  refused: ["V1__case.yaml:4", no-break]

- name: an empty file
  spec: "# nothing yet\n"
  refused: ["V1__case.yaml:1", empty]

- name: a second document
  spec: |
    steps: [{collection: a, delete: true}]
    ---
    steps: [{collection: b, delete: true}]
  refused: ["V1__case.yaml:2", second]

- name: no tag makes a Java object
  spec: |
    steps: [{collection: a, update: {x: !!java.io.File [a], z: !timestmap 2024-01-05}}]
  refused: ["!!java.io.File", "Did you mean `!timestamp`"]

- name: values that Firestore cannot hold
  spec: |
    steps:
      - collection: a
        update:
          a: [[1]]
          b: !geopoint [91, 0]
          c: !timestamp 2024-01-05T10:00:00
          d: [!serverTimestamp ]
          __e__: 1
          f: !bytes "%"
          g: !ref users
  refused: [":4:", ":5:", ":6:", ":7:", ":8:", ":9:", ":10:"]

- name: aliases that explode
  spec: |
    a: &a [x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x]
    b: &b [*a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a]
    c: &c [*b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b, *b]
    d: &d [*c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c, *c]
  refused: ["V1__case.yaml:4", "200,000"]

- name: an alias within itself
  spec: |
    steps: &s [*s]
  refused: [no earlier anchor]
