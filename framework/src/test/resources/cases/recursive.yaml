- name: a copy changes its root, and nothing below it
  given: {g/a: {n: 1}, g/a/p/1: {n: 2}, g/a/p/gone/l/1: {n: 3}, g/b: {n: 4}}
  spec: |
    steps: [{collection: g, do: [{derive: {n: doc.n * 10}}, {copyTo: "'t/' + id", recursive: true}]}]
  then: {g/a: {n: 10}, g/a/p/1: {n: 2}, g/a/p/gone/l/1: {n: 3}, g/b: {n: 40}, t/a: {n: 10}, t/a/p/1: {n: 2}, t/a/p/gone/l/1: {n: 3}, t/b: {n: 40}}

- name: trees get new ids within their own collection, once
  given: {g/a: {}, g/a/p/1: {n: 1}, g/a/p/2: {n: 2}, g/gone/p/1: {n: 3}}
  spec: |
    steps: [{collection: g, moveTo: "'g/z' + id", recursive: true}]
  then: {g/za: {}, g/za/p/1: {n: 1}, g/za/p/2: {n: 2}, g/zgone/p/1: {n: 3}}

- name: a query chooses roots, and not what lies below them
  given: {g/a: {old: true, to: x}, g/a/p/1: {old: false}, g/b: {old: false}, g/b/p/1: {old: true}, g/gone/p/1: {}}
  spec: |
    steps: [{collection: g, query: [{field: old, eq: true}], moveTo: "'t/' + doc.to", recursive: true}]
  then: {t/x: {old: true, to: x}, t/x/p/1: {old: false}, g/b: {old: false}, g/b/p/1: {old: true}, g/gone/p/1: {}}

- name: a path with a star leaves the parents and their other subcollections
  given: {u/a: {}, u/a/in/1: {}, u/a/in/1/x/1: {}, u/a/in/gone/x/1: {}, u/a/out/1: {}, u/a/out/1/in/1: {}, u/b/in/1: {}}
  spec: |
    steps: [{collection: u/*/in, delete: true, recursive: true}]
  then: {u/a: {}, u/a/out/1: {}, u/a/out/1/in/1: {}}

- name: a group that lies within itself
  given: {p/a/c/1: {n: 1}, p/a/c/1/c/2: {n: 2}, p/a/c/gone/x/1: {}, p/a: {}}
  spec: |
    steps: [{collectionGroup: c, moveTo: "'old/' + id", recursive: true}]
  then: {p/a: {}, old/1: {n: 1}, old/1/c/2: {n: 2}, old/gone/x/1: {}}

- name: a chosen document of a group that lies below another could go two ways
  given: {c/1: {old: false}, c/1/c/2: {old: true}}
  spec: |
    steps: [{collectionGroup: c, where: doc.old, moveTo: "'old/' + id", recursive: true}]
  fails: [c/1/c/2, below another]

- name: one document that is missing still has a tree
  given: {g/a/p/1: {n: 1}, g/a/p/2: {n: 2}, g/ab/p/1: {}}
  spec: |
    steps: [{document: g/a, moveTo: "'t/b'", recursive: true}]
  then: {t/b/p/1: {n: 1}, t/b/p/2: {n: 2}, g/ab/p/1: {}}

- name: a condition that reads the document takes no tree without one
  given: {g/a: {}, g/a/p/1: {}, g/b: {keep: true}, g/b/p/1: {}, g/gone/p/1: {}}
  spec: |
    steps: [{collection: g, if: "!has(doc.keep)", delete: true, recursive: true}]
  then: {g/b: {keep: true}, g/b/p/1: {}, g/gone/p/1: {}}

- name: an assert guards the tree of a missing parent
  given: {g/a/p/1: {}, g/gone/p/1: {}}
  spec: |
    steps: [{collection: g, onError: skip, do: [{assert: "id != 'gone'"}, {delete: true, recursive: true}]}]
  then: {g/gone/p/1: {}}

- name: an assert that needs a missing parent's lookup does not let its tree go
  given: {g/gone/p/1: {}}
  spec: |
    steps:
      - collection: g
        lookup: {below: {from: "path + '/p'", get: count}}
        do: [{assert: below == 0}, {delete: true, recursive: true}]
  fails: [g/gone/p/1, parent is missing, assert]

- name: a target that is made from a missing parent
  given: {g/gone/p/1: {}}
  spec: |
    steps: [{collection: g, moveTo: "'t/' + doc.?slug.orValue(id)", recursive: true}]
  fails: [g/gone/p/1, parent is missing]

- name: a root whose target is taken keeps its tree together
  given: {g/a: {n: 1}, g/a/p/1: {}, g/a/p/2: {}, g/b: {}, g/b/p/1: {}, t/a: {n: 2}}
  spec: |
    steps: [{collection: g, moveTo: "'t/' + id", recursive: true, onError: skip}]
  then: {g/a: {n: 1}, g/a/p/1: {}, g/a/p/2: {}, t/a: {n: 2}, t/b: {}, t/b/p/1: {}}

- name: of two roots with one target, the second keeps its tree
  given: {g/a: {to: x, n: 1}, g/b: {to: x, n: 2}, g/b/p/1: {}}
  spec: |
    steps: [{collection: g, moveTo: "'t/' + doc.to", recursive: true, onError: skip}]
  then: {t/x: {to: x, n: 1}, g/b: {to: x, n: 2}, g/b/p/1: {}}

- name: a lookup still counts the children that have gone
  given: {g/a: {}, g/a/p/1: {}, g/a/p/2: {}, g/a/p/3: {}, g/b: {}, g/b/p/1: {}}
  spec: |
    steps:
      - {collection: g, lookup: {n: {from: "path + '/p'", get: count}}, where: n > 2, delete: true, recursive: true}
  then: {g/b: {}, g/b/p/1: {}}

- name: a tree cannot go into itself
  given: {g/a: {}, g/a/p/1: {}}
  spec: |
    steps: [{collection: g, copyTo: "path + '/backup/b'", recursive: true}]
  fails: [g/a, into itself]

- name: a chain of trees
  given: {g/a: {to: b}, g/a/p/1: {n: 1}, g/b: {to: c}, g/b/p/1: {n: 2}}
  spec: |
    steps: [{collection: g, moveTo: "'g/' + doc.to", recursive: true, onConflict: overwrite}]
  fails: [g/a, is itself to be copied or moved]

- name: it goes only with the operations on whole documents
  spec: |
    steps: [{collection: g, remove: [a], recursive: true}]
  refused: ["`recursive` means nothing beside `remove`"]

- name: a tree with no root is not deleted for want of a condition that would have moved it
  given: {g/a: {live: true}, g/a/p/1: {}, g/b: {live: false}, g/b/p/1: {}, g/gone/p/1: {}}
  spec: |
    steps:
      - collection: g
        do: [{if: doc.live, moveTo: "'t/' + id", recursive: true}, {delete: true, recursive: true}]
  then: {t/a: {live: true}, t/a/p/1: {}, g/gone/p/1: {}}

- name: a document of a group is not deleted with another before it has been copied
  given: {c/a: {n: 1}, c/a/c/b: {n: 2}}
  spec: |
    steps: [{collectionGroup: c, do: [{copyTo: "'old/' + id"}, {delete: true, recursive: true}]}]
  fails: [c/a/c/b, below another]

- name: a document of a group that does not match still goes with the tree above it
  given: {c/a: {spam: true}, c/a/c/b: {spam: false}, c/a/c/b/c/d: {spam: true}, c/e: {spam: false}, c/e/c/f: {spam: true}}
  spec: |
    steps: [{collectionGroup: c, where: doc.spam, delete: true, recursive: true}]
  then: {c/e: {spam: false}}

- name: a copy without the tree before a delete with it is warned of
  given: {g/a: {}, g/a/p/1: {}}
  spec: |
    steps: [{collection: g, do: [{copyTo: "'t/' + id"}, {delete: true, recursive: true}]}]
  then: {t/a: {}}
  warns: [leaves them out]
