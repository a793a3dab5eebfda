- name: to its own path is no move
  given: {users/ann: {n: 1}, users/Bo: {n: 2}, users/Bo/posts/p: {}}
  spec: |
    steps: [{collection: users, do: [{derive: {n: doc.n + 1}}, {moveTo: "'users/' + id.lower()"}]}]
  then: {users/ann: {n: 2}, users/bo: {n: 3}, users/Bo/posts/p: {}}

- name: keep drops the source
  given: {src/a: {n: 1}, src/b: {n: 2}}
  spec: |
    steps: [{collection: src, moveTo: "'dst/x'", onConflict: keep}]
  then: {dst/x: {n: 1}}

- name: a conflict loses nothing
  given: {src/a: {n: 1}, dst/a: {n: 2}}
  spec: |
    steps: [{collection: src, moveTo: "'dst/' + id"}]
  fails: [src/a, dst/a, onConflict]

- name: within its own collection, each document once
  given: {p/a: {to: z, n: 1}, p/b: {to: z2, n: 2}}
  spec: |
    steps: [{collection: p, do: [{derive: {n: doc.n + 1}}, {moveTo: "'p/' + doc.to"}]}]
  then: {p/z: {to: z, n: 2}, p/z2: {to: z2, n: 3}}

- name: a chain is refused, since overwriting would lose a link
  given: {p/1: {n: 1}, p/2: {n: 2}}
  spec: |
    steps: [{collection: p, moveTo: "'p/' + string(int(id) + 1)", onConflict: overwrite}]
  fails: [p/1, p/2, is itself to be copied or moved]

- name: a chain is refused, since keeping would lose a link
  given: {p/1: {n: 1}, p/2: {n: 2}}
  spec: |
    steps: [{collection: p, moveTo: "'p/' + string(int(id) + 1)", onConflict: keep}]
  fails: [p/1, another collection]

- name: onto a document that stays where it is
  given: {users/Bo: {n: 1}, users/bo: {n: 2}}
  spec: |
    steps: [{collection: users, moveTo: "'users/' + id.lower()", onConflict: overwrite}]
  then: {users/bo: {n: 1}}
