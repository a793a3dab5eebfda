- name: writes through null, and replaces a whole map
  given: {users/a: {prefs: null, home: {city: Oslo, zip: "0150"}}}
  spec: |
    steps: [{collection: users, update: {prefs.theme: dark, home: {city: Bergen}}}]
  then: {users/a: {prefs: {theme: dark}, home: {city: Bergen}}}

- name: tells an integer from a double
  given: {items/a: {n: 1, d: 1.0}}
  spec: |
    steps: [{collection: items, update: {n: 1.0, d: 1}}]
  then: {items/a: {n: 1.0, d: 1}}

- name: names that need quoting
  given: {sites/a: {}}
  spec: |
    steps: [{collection: sites, update: {"`a.b`.c": 1, first name: x, 404: gone, on: true, "`back\\`tick`": 2}}]
  then: {sites/a: {a.b: {c: 1}, first name: x, "404": gone, "on": true, "back`tick": 2}}

- name: never writes inside a list or a vector
  given: {items/a: {v: !vector [1, 2]}}
  spec: |
    steps: [{collection: items, update: {v.value: 1}}]
  fails: [items/a, v is a vector]

- name: transforms follow one another within a step
  given: {users/a: {n: 1, tags: [x, 1.0, z]}, users/b: {}}
  spec: |
    steps:
      - collection: users
        do:
          - update: {n: !increment 2, tags: !arrayRemove [1, x], m: {k: !increment 0.5}}
          - derive: {twice: doc.n * 2}
  then:
    users/a: {n: 3, twice: 6, tags: [z], m: {k: 0.5}}
    users/b: {n: 2, twice: 4, tags: [], m: {k: 0.5}}

- name: a server timestamp lands, with or without a space after the tag
  given: {users/a: {}}
  spec: |
    steps:
      - {collection: users, update: {a: !serverTimestamp, note: "!serverTimestamp, as text", m: {b: !serverTimestamp}}}
      - {collection: users, do: [{derive: {ok: doc.a == doc.m.b && doc.a >= now - duration('1s')}}, {remove: [a, m]}]}
  then: {users/a: {note: "!serverTimestamp, as text", ok: true}}

- name: overlapping paths
  spec: |
    steps: [{collection: users, update: {a: {}, a.b: 1}}]
  refused: [a.b overlaps a]

- name: a document that would pass 1 MiB
  given: {items/a: {}}
  spec: |
    steps:
      - collection: items
        derive: {big: "lists.range(1100).map(i, lists.range(100).size() > 0 ? 'x' : '').join().replace('x', lists.range(1000).map(i, 'y').join())"}
  fails: [items/a, 1 MiB]
