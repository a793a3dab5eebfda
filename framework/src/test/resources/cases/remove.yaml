- name: passes over what is not there, and leaves an emptied map
  given: {users/a: {name: Ann, m: {only: 1}, z: null}}
  spec: |
    steps: [{collection: users, remove: [name.first, nope, m.only, z]}]
  then: {users/a: {name: Ann, m: {}}}

- name: takes a list
  spec: |
    steps: [{collection: users, remove: name}]
  refused: ["remove: [field]"]
