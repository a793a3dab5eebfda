- name: a comment swallows lines in every style that YAML folds
  spec: |
    steps:
      - collection: a
        delete: true
        where: doc.gone // for good
          && doc.old
      - collection: a
        delete: true
        where: "doc.gone // for good
          ? doc.old : false"
      - collection: a
        lookup:
          other: >-
            'users/' + doc.by // the author
            + '/private/data'
        derive:
          total: 'doc.a // net
            + other.tax'
  refused: ["yaml:4:12: YAML joins", "yaml:8:12: YAML joins", "yaml:12:14: YAML joins", "yaml:16:14: YAML joins"]

- name: two slashes that were meant to divide, or that hide a condition on their own line
  spec: |
    steps:
      - {collection: a, derive: {half: doc.n // 2}}
      - {collection: a, derive: {each: doc.n // doc.parts}}
      - {collection: a, where: doc.gone // and && doc.old, delete: true}
  refused: [":2:", ":3:", ":4:", div(a]

- name: comments that hide nothing, and slashes within texts
  given: {a/x: {url: "http://a", n: 1}, a/y: {url: other, n: 1}}
  spec: |
    steps:
      - collection: a
        where: >
          doc.url == 'http://a'
          && doc.n == 1 // the first
        derive:
          n: doc.n + 1 // one more
          m: "doc.n // kept apart\n + 5"
  then: {a/x: {url: "http://a", n: 2, m: 6}, a/y: {url: other, n: 1}}

- name: a param in every place where it would be plain text
  params: {org: acme}
  spec: |
    steps:
      - {collection: a, where: "doc.org != '${org}'", delete: true}
      - {collection: a, update: {tags: ["x", "${ org }"]}}
      - {collection: a, set: {m: {k: "at ${params.org}"}}, merge: true}
      - {collection: a, update: {l: !arrayUnion ["${org}"]}}
      - {collection: a, query: [{field: org, notIn: ["${org}"]}], delete: true}
      - {collection: a, copyTo: "'orgs/${org}/a/' + id"}
      - {collection: a, update: {m: {"${org}": 1}}}
      - documents: {a/x: {org: "${org}"}}
      - {collection: a, assert: "doc.org == '${org}'"}
  refused: [":2:", ":3:", ":4:", ":5:", ":6:", ":7:", ":8:", ":9:", ":10:", params.org, "!param org"]

- name: the tag for a param stands wherever a value can
  params: {org: "acme/*", n: "5"}
  given: {a/x: {org: "acme/*", l: [old]}, a/y: {org: other}}
  spec: |
    steps:
      - collection: a
        query: [{field: org, in: [!param org]}]
        do:
          - update: {l: !arrayUnion [!param n], m: {k: [!param org]}}
          - defaults: {n: !param n}
          - derive:
              text: !!str "'${org}'"
              other: |
                '${name}' // not ${org}
      - documents: {b/x: {!!str "${org}": !param org}}
  then:
    a/x: {org: "acme/*", l: [old, "5"], m: {k: ["acme/*"]}, n: "5", text: "${org}", other: "${name}"}
    a/y: {org: other}
    b/x: {"${org}": "acme/*"}

- name: the tag for a param that has no value, or no name
  spec: |
    steps:
      - {collection: a, update: {a: !param org}}
      - {collection: a, update: {a: !param "${org}"}}
      - {collection: a, derive: {a: !param org}}
  refused: [":3:", ":4:", params.NAME]

- name: the tag for a param that the run lacks
  spec: |
    steps: [{collection: a, query: [{field: org, ne: !param org}], delete: true}]
  refused: [no value for `org`]

- name: an expression where a value belongs
  spec: |
    steps:
      - {collection: a, update: {email: doc.mail}}
      - {collection: a, query: [{field: org, ne: params.org}], delete: true}
      - {collection: a, lookup: {u: doc.by}, defaults: {name: u.name.trim()}}
  refused: [":2:", ":3:", ":4:", derive]

- name: texts that only look like expressions
  given: {a/x: {}}
  spec: |
    steps: [{collection: a, update: {a: doc.pdf, b: doc.example.com, c: !!str doc.mail, d: see doc.mail, e: id}}]
  then: {a/x: {a: doc.pdf, b: doc.example.com, c: doc.mail, d: see doc.mail, e: id}}

- name: predicates and other keys that have slipped under their operation
  spec: |
    steps:
      - {collection: a, lookup: {u: doc.by}, update: {x: 1, where: u.banned}}
      - {collection: a, lookup: {u: doc.by}, derive: {x: "1", where: "!u.ok"}}
      - {collection: a, lookup: {u: doc.by}, set: {m: {where: u != null}}, merge: true}
      - {collection: a, lookup: {u: doc.by}, defaults: {where: u.n = 1}}
      - {collection: a, update: {x: 1, where: status != 'open'}}
      - {collection: a, update: {x: 1, where: false}}
      - {collection: a, update: {x: 1, query: {field: n, eq: 1}}}
      - {collection: a, update: {x: 1, onError: skip}}
      - {collection: a, rename: {x: y, onConflict: keep}}
  refused: [":2:", ":3:", ":4:", ":5:", ":6:", ":7:", ":8:", ":9:", ":10:"]

- name: fields that are really called where
  given: {a/x: {}, b/x: {}, c/x: {}, d/x: {}, e/x: {}}
  spec: |
    steps:
      - {collection: a, update: {where: Berlin}}
      - {collection: b, update: {where: Room (2)}}
      - {collection: c, update: {where: made in Italy}}
      - {collection: d, update: {where: down the path}}
      - {collection: e, update: {"where": a == b}}
  then: {a/x: {where: Berlin}, b/x: {where: Room (2)}, c/x: {where: made in Italy}, d/x: {where: down the path}, e/x: {where: a == b}}

- name: the wildcards of other tools, in every kind of path
  spec: |
    steps:
      - {collectionGroup: "{name}", delete: true}
      - {collection: "users/{document=**}/posts", delete: true}
      - documents: {"users/{uid}": {n: 1}}
      - {collection: a, update: {by: !ref "users/{uid}"}}
      - {collection: a, update: {by: !ref users/*}}
      - {collection: a, moveTo: "'users/{uid}/posts/' + id"}
      - {collection: a, moveTo: "'users/*/posts/' + id"}
      - {collection: a, moveTo: "'users/${doc.by}/posts/' + id"}
      - {collection: a, lookup: {u: "'users/{uid}'"}, where: u == null, delete: true}
      - {collection: a, derive: {by: "ref('users/{uid}')"}}
  refused: [":2:", ":3:", ":4:", ":5:", ":6:", ":7:", ":8:", ":9:", ":10:", ":11:"]

- name: braces that are meant
  given: {"t/{a}/u/x": {by: b}, "t/{3F2504E0-4F89}/u/x": {}}
  spec: |
    steps:
      - {collection: !!str "t/{a}/u", copyTo: "'t/{id}'.replace('{id}', doc.by)"}
      - {collection: "t/{3F2504E0-4F89}/u", update: {n: 1}}
  then: {"t/{a}/u/x": {by: b}, t/b: {by: b}, "t/{3F2504E0-4F89}/u/x": {n: 1}}

- name: wildcards, params and indexes in every kind of field path
  spec: |
    steps:
      - {collection: a, remove: ["seats.*"]}
      - {collection: a, rename: {a: "orgs.${org}"}}
      - {collection: a, derive: {"lines[0].qty": "1"}}
      - {collection: a, defaults: {"members.{uid}.role": x}}
      - {collection: a, query: [{field: "tags.*", ne: x}], delete: true}
  refused: [":2:", ":3:", ":4:", ":5:", ":6:", "seats.`*`"]

- name: backticks say that such a name is meant
  given: {a/x: {seats: {"*": 1}}}
  spec: |
    steps: [{collection: a, rename: {"seats.`*`": "`${org}`"}}]
  then: {a/x: {seats: {}, "${org}": 1}}

- name: a no-break space keeps a comment from being one
  spec: "steps:\n  - collection: a\n    update:\n      plan: free\u00a0# for now\n"
  refused: ["V1__case.yaml:4", no-break]

- name: an operation that has slipped under another
  spec: |
    steps:
      - collection: a
        update:
          x: 1
          remove: [a]
          derive: {b: "1"}
      - collection: a
        derive:
          x: "1"
          assert: doc.a > 100
  refused: [":5:", ":6:", ":10:", "`do`"]

- name: a date or a code that would be worked out, and a query that takes the time for a text
  spec: |
    steps:
      - {collection: a, derive: {a: "2024-01-05"}}
      - {collection: a, derive: {a: "02134"}}
      - {collection: a, derive: {a: 555-1234}}
      - {collection: a, query: [{field: t, lt: now}], delete: true}
  refused: [":2:", ":3:", ":4:", ":5:", "\"'2024-01-05'\""]

- name: a param does not pass for another value than the number that it names
  params: {org: "42"}
  given: {d/a: {org: 42}, d/b: {org: 7}}
  spec: |
    steps: [{collection: d, where: doc.org != params.org, delete: true}]
  fails: [d/a, int(params.org)]

- name: nor for another than the reference that it names, in a query
  params: {keep: users/u}
  given: {d/a: {owner: !ref users/u}}
  spec: |
    steps: [{collection: d, query: [{field: owner, notIn: [!param keep]}], delete: true}]
  fails: [d/a, a reference]

- name: a param that is also converted is compared as written
  params: {org: "42"}
  given: {d/a: {org: 42}, d/b: {org: "42"}, d/c: {org: 7}}
  spec: |
    steps: [{collection: d, where: doc.org != params.org && doc.org != int(params.org), delete: true}]
  then: {d/a: {org: 42}, d/b: {org: "42"}}
