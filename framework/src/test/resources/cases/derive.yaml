- name: sees the document as it was, and none leaves a field alone
  given: {p/a: {a: 1, b: 2, keep: x}}
  spec: |
    steps:
      - collection: p
        derive:
          a: doc.b
          b: doc.a
          keep: "doc.a > 5 ? 'big' : optional.none()"
          absent: doc.?nope
          nothing: "doc.a > 5 ? 'big' : null"
  then: {p/a: {a: 2, b: 1, keep: x, nothing: null}}

- name: numbers
  given: {p/a: {i: 7, d: 2.5}}
  spec: |
    steps:
      - collection: p
        derive:
          mixed: "[doc.i + doc.d, doc.d - doc.i, 19.99 * 100 > 1998, doc.i % doc.d, doc.i == 7.0]"
          rounded: "[round(2.5), round(-2.5), round(0.49999999999999994), round(doc.i), round(9007199254740993)]"
          divided: "[div(7, 2), div(-7, 2), div(doc.i, doc.d), 8 / 2, doc.i / 2.0]"
  then:
    p/a: {i: 7, d: 2.5, mixed: [9.5, -4.5, true, 2.0, true], rounded: [3, -3, 0, 7, 9007199254740993], divided: [3, -3, 2, 4, 3.5]}

- name: functions, variables and extensions
  given: {p/a: {at: !geopoint [1.5, 2], owner: !ref users/u, m: {b: 2, a: 1}, odd-name: 3, z: null}}
  params: {tag: x}
  spec: |
    steps:
      - collection: p
        do:
          - derive:
              text: "['straße'.upper(), 'İI'.lower().size(), id + path + params.tag, string(doc.owner)]"
              made: "[ref('users/u') == doc.owner, ref('/a/b'), geopoint(doc.at.latitude(), 3), timestampFromMillis(1500)]"
              more: "[math.greatest(1, 2), [3, 1].sort()[0], doc.m.map(k, k).join(), doc['odd-name'], doc.z == null, createTime <= updateTime]"
              map: "{'k': doc.z, ?'gone': doc.?nope}"
          - remove: [at, owner, m, odd-name, z]
  then:
    p/a:
      text: [STRASSE, 3, ap/ax, users/u]
      made: [true, !ref a/b, !geopoint [1.5, 3], !timestamp "1970-01-01T00:00:01.500Z"]
      more: [2, 1, ab, 3, true, true]
      map: {k: null}

- name: a computed key reads any field
  given: {p/a: {which: b, b: 5, c: 6}}
  spec: |
    steps: [{collection: p, derive: {got: "doc[doc.which]", fields: size(doc)}}]
  then: {p/a: {which: b, b: 5, c: 6, got: 5, fields: 3}}

- name: a wrong type is named
  given: {shops/s1/products/p9: {price: n/a}}
  spec: |
    steps:
      - collectionGroup: products
        derive:
          priceCents: round(doc.price * 100)
  fails: ["V1__case.yaml:4:19: cannot derive priceCents for shops/s1/products/p9", price is a string, "onError: skip"]

- name: an overflow
  given: {p/a: {n: 9223372036854775807}}
  spec: |
    steps: [{collection: p, derive: {n: doc.n + 1}}]
  fails: [p/a, overflows]

- name: rounding NaN
  given: {p/a: {n: .nan}}
  spec: |
    steps: [{collection: p, derive: {n: round(doc.n)}}]
  fails: [p/a, NaN]

- name: a list in a list
  given: {p/a: {l: [1]}}
  spec: |
    steps: [{collection: p, derive: {l: "[doc.l]"}}]
  fails: [p/a, list directly inside a list]

- name: a duration cannot be stored
  given: {p/a: {}}
  spec: |
    steps: [{collection: p, derive: {age: now - createTime}}]
  fails: [p/a, a duration]

- name: an expression cannot forge a transform
  given: {p/a: {}}
  spec: |
    steps: [{collection: p, derive: {t: "{'__transform__': 'serverTimestamp'}"}}]
  fails: [p/a, reserves]

- name: loops that run away
  given: {p/a: {}}
  spec: |
    steps: [{collection: p, derive: {n: "lists.range(9999).all(a, lists.range(9999).all(b, true)) || true"}}]
  fails: [p/a, costs too much]

- name: a huge list
  given: {p/a: {}}
  spec: |
    steps: [{collection: p, derive: {n: size(lists.range(9000000000))}}]
  fails: [p/a, costs too much]

- name: a huge text
  given: {p/a: {}}
  spec: |
    steps: [{collection: p, derive: {n: "['0123456789'].map(s, s.replace('', s)).map(s, s.replace('', s)).map(s, s.replace('', s)).map(s, s.replace('', s))"}}]
  fails: [p/a, costs too much]

- name: an unknown function
  spec: |
    steps: [{collection: p, derive: {n: doc.name.toLowerCase()}}]
  refused: [no function `toLowerCase`]
