- name: leaves subcollections
  given: {users/a: {gone: true}, users/a/posts/p: {}, users/b: {gone: false}}
  spec: |
    steps: [{collection: users, query: [{field: gone, eq: true}], delete: true}]
  then: {users/a/posts/p: {}, users/b: {gone: false}}

- name: false is not a way to switch it off
  spec: |
    steps: [{collection: users, delete: false}]
  refused: [only true]

- name: nothing follows it
  spec: |
    steps: [{collection: users, do: [{delete: true}, {update: {a: 1}}]}]
  refused: [nothing can follow]
