- name: copies the document as it is at that point
  given: {users/a: {n: 1, secret: s}}
  spec: |
    steps:
      - collection: users
        do:
          - copyTo: "'backup/' + id"
          - remove: [secret]
          - copyTo: ref('public/' + id)
  then: {users/a: {n: 1}, backup/a: {n: 1, secret: s}, public/a: {n: 1}}

- name: overwrite replaces the whole target, and keep leaves it
  given: {src/a: {n: 1}, one/a: {other: 2}, two/a: {other: 2}, same/a: {n: 1}}
  spec: |
    steps:
      - {collection: src, copyTo: "'one/' + id", onConflict: overwrite}
      - {collection: src, copyTo: "'two/' + id", onConflict: keep}
      - {collection: src, copyTo: "'same/' + id"}
  then: {src/a: {n: 1}, one/a: {n: 1}, two/a: {other: 2}, same/a: {n: 1}}

- name: two documents with one target
  given: {src/a: {n: 1}, src/b: {n: 2}}
  spec: |
    steps: [{collection: src, copyTo: "'dst/x'"}]
  fails: [src/b, dst/x, onConflict]
  then: {src/a: {n: 1}, src/b: {n: 2}, dst/x: {n: 1}}

- name: does not feed on its output through a collection group
  given: {items/a: {n: 1}, items/b: {n: 2}}
  spec: |
    steps: [{collectionGroup: items, copyTo: "path + '/items/copy'"}]
  then: {items/a: {n: 1}, items/a/items/copy: {n: 1}, items/b: {n: 2}, items/b/items/copy: {n: 2}}

- name: never into the history
  given: {src/a: {}}
  spec: |
    steps: [{collection: src, copyTo: "'_migrations/' + id"}]
  fails: [src/a, history]

- name: a target that is a collection
  given: {src/a: {to: x/y}}
  spec: |
    steps: [{collection: src, copyTo: "'dst/' + doc.to"}]
  fails: [src/a, names a collection]

- name: a document that is its own copy survives the delete of the sources
  given: {users/Ann: {n: 1}, users/bo: {n: 2}}
  spec: |
    steps: [{collection: users, do: [{copyTo: "'users/' + id.lower()"}, {remove: [n]}, {delete: true}]}]
  then: {users/ann: {n: 1}, users/bo: {n: 2}}

- name: it also survives a move
  given: {users/bo: {n: 2}}
  spec: |
    steps: [{collection: users, do: [{copyTo: "'users/' + id.lower()"}, {moveTo: "'old/' + id"}]}]
  then: {users/bo: {n: 2}, old/bo: {n: 2}}

- name: and loses no field
  given: {users/bo: {m: {n: 2}}}
  spec: |
    steps: [{collection: users, do: [{copyTo: "'users/' + id.lower()"}, {remove: [m.n]}]}]
  fails: [users/bo, its own target]

- name: but may gain one
  given: {users/bo: {m: {n: 2}}}
  spec: |
    steps: [{collection: users, do: [{copyTo: "'users/' + id.lower()"}, {update: {m.copied: true}}]}]
  then: {users/bo: {m: {n: 2, copied: true}}}
