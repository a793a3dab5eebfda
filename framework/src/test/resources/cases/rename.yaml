- name: onConflict, and an equal value is no conflict
  given: {a/x: {old: 1, new: 2}, b/x: {old: 1, new: 2}, c/x: {old: 1, new: 1}}
  spec: |
    steps:
      - {collection: a, rename: {old: new}, onConflict: overwrite}
      - {collection: b, rename: {old: new}, onConflict: keep}
      - {collection: c, rename: {old: new}}
  then: {a/x: {new: 1}, b/x: {new: 2}, c/x: {new: 1}}

- name: a null is a value, as source and as target
  given: {users/a: {mail: x, email: null}}
  spec: |
    steps: [{collection: users, rename: {mail: email}}]
  fails: [users/a, onConflict]

- name: wraps, unwraps and chains
  given: {users/a: {address: Main St, name: {full: Ann}, a: 1, b: null}}
  spec: |
    steps: [{collection: users, rename: {address: address.line, name.full: name, a: b, b: c}}]
  then: {users/a: {address: {line: Main St}, name: Ann, b: 1, c: null}}

- name: unwrapping does not drop siblings
  given: {users/a: {name: {full: Ann, nick: A}}}
  spec: |
    steps: [{collection: users, rename: {name.full: name}}]
  fails: [users/a, onConflict]

- name: two fields to one name
  spec: |
    steps: [{collection: users, rename: {a: c, b: c}}]
  refused: [c overlaps c]

- name: unwrapping does not drop an empty map, at any depth
  given: {t/a: {a: {b: {c: 1, tags: {}}}}}
  spec: |
    steps: [{collection: t, rename: {a.b.c: a}}]
  fails: [t/a, onConflict]

- name: an empty map is a value as the target
  given: {t/a: {old: 1, new: {}}}
  spec: |
    steps: [{collection: t, rename: {old: new}}]
  fails: [t/a, onConflict]

- name: an empty map is a value as the source, and a map that the rename empties is none
  given: {t/a: {old: {}, a: {b: {c: 1}, d: {e: 2}}}}
  spec: |
    steps: [{collection: t, rename: {old: new, a.b.c: a, a.d.e: e}}]
  then: {t/a: {new: {}, a: 1, e: 2}}

- name: a conflict between values that look alike names their types
  given: {t/a: {old: 2, new: 2.0}}
  spec: |
    steps: [{collection: t, rename: {old: new}}]
  fails: [t/a, "(a double, against an integer)"]
