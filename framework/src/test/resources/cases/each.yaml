- name: only the elements that match, with their index and the document at hand
  given: {o/a: {cur: NOK, lines: [{qty: 0, x: 1}, {qty: 2}, {}]}, o/b: {lines: null}, o/c: {lines: []}}
  spec: |
    steps:
      - collection: o
        each: {field: lines, where: item.qty > 0, derive: {at: key, cur: doc.cur}}
  then: {o/a: {cur: NOK, lines: [{qty: 0, x: 1}, {qty: 2, at: 1, cur: NOK}, {}]}, o/b: {lines: null}, o/c: {lines: []}}

- name: one within another, with a condition and an increment
  given: {o/a: {box: {lines: [{parts: {p: {n: 1, old: 1}, q: {n: 5}}}, {name: x}]}}}
  spec: |
    steps:
      - collection: o
        each:
          field: box.lines
          each:
            field: parts
            do:
              - {if: has(item.old), update: {n: !increment 1}}
              - remove: [old]
              - defaults: {unit: kg}
  then: {o/a: {box: {lines: [{parts: {p: {n: 2, unit: kg}, q: {n: 5, unit: kg}}}, {name: x}]}}}

- name: an element that is no map
  given: {o/a: {lines: [{qty: 1}, loose]}}
  spec: |
    steps: [{collection: o, each: {field: lines, where: item.qty > 0, remove: [qty]}}]
  fails: [o/a, index 1 of lines]

- name: a where can leave out what is no map
  given: {o/a: {lines: [{qty: 1}, loose, null]}}
  spec: |
    steps: [{collection: o, each: {field: lines, where: type(item) == map, rename: {qty: n}}}]
  then: {o/a: {lines: [{n: 1}, loose, null]}}

- name: a field that is neither a list nor a map
  given: {o/a: {lines: none}}
  spec: |
    steps: [{collection: o, each: {field: lines, remove: [qty]}}]
  fails: [o/a, lines is a string]

- name: a server timestamp cannot go into a list
  given: {o/a: {lines: [{}]}}
  spec: |
    steps: [{collection: o, each: {field: lines, update: {at: !serverTimestamp }}}]
  fails: [o/a, inside a list]

- name: a misspelt field is warned of, even where another operation writes
  given: {o/a: {lines: [{qty: 1}]}}
  spec: |
    steps: [{collection: o, do: [{each: {field: lnes, remove: [qty]}}, {update: {v: 2}}]}]
  then: {o/a: {lines: [{qty: 1}], v: 2}}
  warns: [lnes]

- name: a lookup may be called item outside of it
  given: {o/a: {lines: [{n: 1}]}, shop/s: {n: 7}}
  spec: |
    steps:
      - collection: o
        lookup: {item: "'shop/s'"}
        do: [{each: {field: lines, derive: {m: item.n}}}, {derive: {m: item.n}}]
  then: {o/a: {lines: [{n: 1, m: 1}], m: 7}, shop/s: {n: 7}}

- name: it takes only operations on fields, and no expression as a value
  spec: |
    steps:
      - {collection: o, each: {field: lines, delete: true}}
      - {collection: o, each: {rename: {a: b}}}
      - {collection: o, each: {field: lines, update: {n: item.qty}}}
  refused: ["`delete` cannot stand in `each`", "needs `field`", is taken as text]
