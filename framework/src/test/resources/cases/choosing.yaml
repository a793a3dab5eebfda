- name: every comparison of query
  given: {p/a: {n: 1, t: [x]}, p/b: {n: 2.0, t: [z]}, p/c: {n: null}, p/d: {n: "3"}, p/e: {}}
  spec: |
    steps:
      - {collection: p, query: [{field: n, eq: 2}], update: {m: !arrayUnion [eq]}}
      - {collection: p, query: [{field: n, eq: null}], update: {m: !arrayUnion [isNull]}}
      - {collection: p, query: [{field: n, ne: 2}], update: {m: !arrayUnion [ne]}}
      - {collection: p, query: [{field: n, gte: 1, lt: 2}], update: {m: !arrayUnion [range]}}
      - {collection: p, query: [{field: n, gt: 1}, {field: n, lte: 9}], update: {m: !arrayUnion [above]}}
      - {collection: p, query: [{field: n, in: [1, "3"]}], update: {m: !arrayUnion [in]}}
      - {collection: p, query: [{field: n, notIn: [1, "3"]}], update: {m: !arrayUnion [notIn]}}
      - {collection: p, query: [{field: t, contains: x}, {field: t, containsAny: [x, z]}], update: {m: !arrayUnion [both]}}
  then:
    p/a: {n: 1, t: [x], m: [ne, range, in, both]}
    p/b: {n: 2.0, t: [z], m: [eq, above, notIn]}
    p/c: {n: null, m: [isNull]}
    p/d: {n: "3", m: [ne, in]}
    p/e: {}

- name: wildcards at two depths, under missing parents
  given: {t/a/s/x/o/1: {}, t/a/s/y/o/2: {}, t/b/s/x/o/3: {}, t/a/o/4: {}, t/a/z/x/o/5: {}, tt/a/s/x/o/6: {}, t/a/s/x/o/1/o/7: {}}
  spec: |
    steps:
      - {collection: t/*/s/*/o, update: {all: true}}
      - {collection: t/a/s/*/o, update: {a: true}}
      - {collection: t/*/s/x/o, update: {x: true}}
  then:
    t/a/s/x/o/1: {all: true, a: true, x: true}
    t/a/s/y/o/2: {all: true, a: true}
    t/b/s/x/o/3: {all: true, x: true}
    t/a/o/4: {}
    t/a/z/x/o/5: {}
    tt/a/s/x/o/6: {}
    t/a/s/x/o/1/o/7: {}

- name: a collection group never reaches the checkpoints
  given: {users/a: {}}
  spec: |
    steps: [{collectionGroup: _emberway, delete: true}, {collection: users, update: {ok: true}}]
  then: {users/a: {ok: true}}

- name: where with a wrong type fails the document
  given: {users/a: {age: old}}
  spec: |
    steps: [{collection: users, where: doc.age > 18, delete: true}]
  fails: [users/a, age is a string]

- name: where that gives no boolean
  given: {users/a: {active: 1}}
  spec: |
    steps: [{collection: users, where: doc.active, delete: true}]
  fails: [users/a, not true or false]

- name: where uses a lookup, by reference, and a missing key is no match
  given: {users/u: {vip: true}, users/v: {vip: false}, posts/a: {by: !ref users/u}, posts/b: {by: !ref users/v}, posts/c: {}, posts/d: {by: null}}
  spec: |
    steps: [{collection: posts, lookup: {author: doc.by}, where: author.vip, update: {top: true}}]
  then: {users/u: {vip: true}, users/v: {vip: false}, posts/a: {by: !ref users/u, top: true}, posts/b: {by: !ref users/v}, posts/c: {}, posts/d: {by: null}}

- name: a lookup that cannot be made fails the document that needs it
  given: {posts/a: {}}
  spec: |
    steps: [{collection: posts, lookup: {author: "'users/' + doc.by"}, derive: {name: author.name}}]
  fails: [posts/a, by is missing]

- name: one error too many
  given: {p/a: {n: x}, p/b: {n: x}, p/c: {n: x}}
  spec: |
    steps: [{collection: p, onError: skip, maxErrors: 2, derive: {n: doc.n + 1}}]
  fails: [p/c, maxErrors]

- name: exactly maxErrors
  given: {p/a: {n: x}, p/b: {n: x}, p/c: {n: 1}}
  spec: |
    steps: [{collection: p, onError: skip, maxErrors: 2, derive: {n: doc.n + 1}}]
  then: {p/a: {n: x}, p/b: {n: x}, p/c: {n: 2}}

- name: anchors and merge keys
  given: {a/x: {go: true}, b/x: {go: true}, b/y: {}}
  spec: |
    steps:
      - &first {collection: a, where: has(doc.go), update: &fields {n: 1}}
      - <<: *first
        collection: b
        update: {<<: *fields, m: 2}
  then: {a/x: {go: true, n: 1}, b/x: {go: true, n: 1, m: 2}, b/y: {}}

- name: a param cannot become a wildcard
  given: {t/a/users/x: {}}
  params: {tenant: "*"}
  spec: |
    steps: [{collection: "t/${tenant}/users", delete: true}]
  refused: [tenant, plain id]

- name: a param cannot lead into the history
  params: {c: _migrations}
  spec: |
    steps: [{collection: "${c}", delete: true}]
  refused: [_migrations]

- name: missing params, in a path and in an expression
  spec: |
    steps: [{collection: "t/${tenant}/users", where: doc.plan != params.plan, delete: true}]
  refused: ["`tenant`", "`plan`"]

- name: a partial wildcard
  spec: |
    steps: [{collection: shops/s*/orders, delete: true}]
  refused: [one whole document id]

- name: one document that does not exist is not created
  given: {jobs/b: {}}
  spec: |
    steps: [{document: jobs/a, update: {tries: 0}}]
  warns: [jobs/a does not exist]

- name: one document, by a param and on a condition
  given: {jobs/a: {n: 1}, jobs/b: {n: 1}}
  params: {job: b}
  spec: |
    steps: [{document: "jobs/${job}", where: doc.n == 1, derive: {n: doc.n + 1}}]
  then: {jobs/a: {n: 1}, jobs/b: {n: 2}}

- name: one document takes no wildcard, no query and no data
  spec: |
    steps:
      - {document: jobs/*, delete: true}
      - {document: jobs/a, query: [{field: n, eq: 1}], delete: true}
      - {document: {jobs/a: {n: 1}}, delete: true}
  refused: ["takes no `*`", "does not go with `document`", "write `documents`"]
