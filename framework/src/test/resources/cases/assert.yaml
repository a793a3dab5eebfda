- name: holds, and writes nothing
  given: {users/a: {n: 1}, users/b: {}}
  spec: |
    steps: [{collection: users, where: has(doc.n), assert: doc.n > 0}]

- name: a missing field fails it
  given: {users/a: {}}
  spec: |
    steps: [{collection: users, assert: doc.n > 0}]
  fails: [users/a, n is missing]

- name: checks what the operations before it made
  given: {items/a: {price: -1}}
  spec: |
    steps: [{collection: items, do: [{derive: {cents: doc.price * 100}}, {assert: doc.cents >= 0}]}]
  fails: [items/a, assert]
