- name: merges at every depth, and takes a key with a dot as one name
  given: {sites/a: {hits: {a: 1, deep: {x: 1}}, keep: {k: 1}}}
  spec: |
    steps: [{collection: sites, set: {hits: {a: !increment 1, deep: {z: 2}}, keep: {}, example.com: 1}, merge: true}]
  then: {sites/a: {hits: {a: 2, deep: {x: 1, z: 2}}, keep: {k: 1}, example.com: 1}}

- name: replaces with nothing
  given: {drafts/a: {text: hi, m: {a: 1}}}
  spec: |
    steps: [{collection: drafts, set: {}, merge: false}]
  then: {drafts/a: {}}

- name: a merge never replaces a string with a map
  given: {users/a: {address: 1 Main St}}
  spec: |
    steps: [{collection: users, set: {address: {country: US}}, merge: true}]
  fails: [users/a, address is a string]

- name: merge in quotes
  spec: |
    steps: [{collection: users, set: {a: 1}, merge: "false"}]
  refused: [true or false]

- name: merge beside another operation
  spec: |
    steps: [{collection: users, update: {a: 1}, merge: true}]
  refused: [means nothing beside]
