- name: one document for each value of a map, and none for what is absent
  given: {r/a: {seats: {ann: 1, bo: 2}}, r/b: {seats: null}, r/c: {}}
  spec: |
    steps:
      - collection: r
        write: {forEach: doc.seats, path: "path + '/seats/' + key", data: {at.row: item, room: id, note: doc.?note}}
  then:
    r/a: {seats: {ann: 1, bo: 2}}
    r/b: {seats: null}
    r/c: {}
    r/a/seats/ann: {at: {row: 1}, room: a}
    r/a/seats/bo: {at: {row: 2}, room: a}

- name: a field that is missing within an element loses no other element
  given: {r/a: {keys: [{id: k}, {}]}}
  spec: |
    steps:
      - collection: r
        do: [{write: {forEach: "doc.keys.map(k, k.id)", path: "'k/' + item", data: "{}"}}, {remove: [keys]}]
  fails: [r/a, is missing]

- name: a macro over an absent list is passed over
  given: {r/a: {}, r/b: {keys: [x, y]}}
  spec: |
    steps: [{collection: r, write: {forEach: "doc.keys.filter(k, k != 'y')", path: "'k/' + item", data: {of: id}}}]
  then: {r/a: {}, r/b: {keys: [x, y]}, k/x: {of: b}}

- name: equal elements with one path are a conflict, even under overwrite
  given: {o/a: {lines: [{sku: s}, {sku: s}]}}
  spec: |
    steps: [{collection: o, write: {forEach: doc.lines, path: "'l/' + item.sku", data: item}, onConflict: overwrite}]
  fails: [o/a, l/s, index 1]

- name: under keep the first element wins, and so does what is there
  given: {o/a: {lines: [{sku: s, n: 1}, {sku: s, n: 2}, {sku: t, n: 3}]}, l/t: {n: 0}}
  spec: |
    steps: [{collection: o, write: {forEach: doc.lines, path: "'l/' + item.sku", data: {n: item.n}}, onConflict: keep}]
  then: {o/a: {lines: [{sku: s, n: 1}, {sku: s, n: 2}, {sku: t, n: 3}]}, l/s: {n: 1}, l/t: {n: 0}}

- name: one target with other data holds back the source and its other documents
  given: {o/a: {tags: [s, t]}, l/t: {n: 0}}
  spec: |
    steps:
      - collection: o
        do: [{write: {forEach: doc.tags, path: "'l/' + item", data: {n: 1}}}, {remove: [tags]}]
  fails: [o/a, l/t, onConflict]

- name: a step never visits what it wrote
  given: {n/a: {v: 1}, n/m: {v: 2}}
  spec: |
    steps: [{collection: n, write: {forEach: "[1, 2]", path: "'n/' + id + string(item)", data: {v: doc.v * 10}}}]
  then: {n/a: {v: 1}, n/a1: {v: 10}, n/a2: {v: 10}, n/m: {v: 2}, n/m1: {v: 20}, n/m2: {v: 20}}

- name: its own path
  given: {n/a: {v: 1}}
  spec: |
    steps: [{collection: n, write: {path: path, data: {w: 1}}, onConflict: overwrite}]
  fails: [n/a, its own]

- name: data that is no map
  given: {n/a: {v: [x]}}
  spec: |
    steps: [{collection: n, write: {forEach: doc.v, path: "'m/' + item", data: item}}]
  fails: [n/a, a string, not a map]

- name: a misspelt list is warned of before its field goes
  given: {n/a: {keys: [x]}}
  spec: |
    steps: [{collection: n, do: [{write: {forEach: doc.kyes, path: "'m/' + item", data: "{}"}}, {remove: [keys]}]}]
  then: {n/a: {}}
  warns: [kyes]

- name: keys in the wrong place
  spec: |
    steps:
      - {collection: n, write: {path: path, data: doc, onConflict: keep}}
      - {collection: n, write: {path: "'m/' + item", data: doc}}
      - {collection: n, write: {data: doc}}
  refused: ["`onConflict` stands beside `write`", "`item` is not a variable", "needs `path`"]

- name: a field may still be called write, or if
  given: {r/a: {}}
  spec: |
    steps:
      - collection: r
        update:
          read: {own: true}
          write: {own: true}
          if: true
  then: {r/a: {read: {own: true}, write: {own: true}, if: true}}
