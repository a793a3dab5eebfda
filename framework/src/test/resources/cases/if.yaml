- name: each condition sees what the operations before it have left
  given: {u/a: {n: 1}, u/b: {n: 5}, u/c: {}}
  spec: |
    steps:
      - collection: u
        do:
          - {if: doc.n < 3, derive: {n: doc.n + 10}}
          - {if: doc.n > 10, update: {raised: true}}
  then: {u/a: {n: 11, raised: true}, u/b: {n: 5}, u/c: {}}

- name: an operation may follow a delete that has a condition, and leaves the deleted alone
  given: {u/a: {old: true}, u/b: {old: false}}
  spec: |
    steps:
      - collection: u
        do:
          - {if: doc.old, delete: true}
          - copyTo: "'kept/' + id"
  then: {u/b: {old: false}, kept/b: {old: false}}

- name: an error other than a missing field fails the document
  given: {u/a: {n: x}}
  spec: |
    steps: [{collection: u, if: doc.n < 3, update: {low: true}}]
  fails: [u/a, "`if`"]

- name: an if that has slipped under its operation
  spec: |
    steps:
      - collection: u
        derive:
          mail: doc.mail.lower()
          if: has(doc.mail)
  refused: ["`if` stands inside `derive`"]

- name: an if with a dash of its own
  spec: |
    steps: [{collection: u, do: [{if: doc.old}, {delete: true}]}]
  refused: [stands beside its operation]
