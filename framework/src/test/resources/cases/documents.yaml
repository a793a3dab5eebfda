- name: merges, creates, and takes params in paths
  given: {tenants/acme/config/app: {keep: 1, m: {a: 1}}}
  params: {tenant: acme}
  spec: |
    steps:
      - documents:
          tenants/${tenant}/config/app: {m: {b: 2}, self: !ref "tenants/${tenant}", hits: !increment 1}
          /plans/empty: {}
  then: {tenants/acme/config/app: {keep: 1, m: {a: 1, b: 2}, self: !ref tenants/acme, hits: 1}, plans/empty: {}}

- name: takes no source
  spec: |
    steps: [{collection: users, documents: {a/b: {}}}]
  refused: [does not go with]

- name: never the history
  spec: |
    steps: [{documents: {_migrations/V1: {}}}]
  refused: [_migrations/V1]

- name: two paths for one document
  params: {id: b}
  spec: |
    steps:
      - documents:
          a/b: {n: 1}
          a/${id}: {n: 2}
  refused: [same document]
