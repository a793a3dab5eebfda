- name: an object by id, with a where, a lookup and an assert
  given: {plans/pro: {seats: 1, live: true}}
  files: {V1__plans.json: '{"free": {"seats": 1}, "pro": {"seats": 5}, "old": {"seats": 0}}'}
  spec: |
    steps:
      - file: V1__plans.json
        lookup: {there: "'plans/' + key"}
        where: row.seats > 0
        do:
          - assert: row.seats < 10
          - write: {path: "'plans/' + key", data: "(there == null ? {} : there) + row"}
            onConflict: overwrite
  then: {plans/free: {seats: 1}, plans/pro: {seats: 5, live: true}}

- name: one value on each line, and several documents from each
  files: {data/t.jsonl: "{\"id\": \"a\", \"tags\": [\"x\", \"y\"]}\n\n{\"id\": \"b\"}\n"}
  spec: |
    steps:
      - file: data/t.jsonl
        do:
          - write: {path: "'t/' + row.id", data: {at: key}}
          - write: {forEach: row.tags, path: "'t/' + row.id + '/tags/' + item", data: {at: key}}
  then: {t/a: {at: 0}, t/b: {at: 1}, t/a/tags/x: {at: 0}, t/a/tags/y: {at: 1}}

- name: a row that fails stops the step before its first write
  files: {a.csv: "id,n\nx,1\n\ny,two\n"}
  spec: |
    steps: [{file: a.csv, batchSize: 1, write: {path: "'t/' + row.id", data: {n: int(row.n)}}}]
  fails: ["a.csv:4", run repair]

- name: two rows with one path stop it too, even under overwrite
  files: {a.csv: "id,n\nx,1\ny,2\nx,3\n"}
  spec: |
    steps: [{file: a.csv, batchSize: 1, write: {path: "'t/' + row.id", data: row}, onConflict: overwrite}]
  fails: ["a.csv:4", "a.csv:2", t/x]

- name: under keep or skip, the first row wins
  files: {a.csv: "id,n\nx,1\nx,2\n"}
  spec: |
    steps:
      - {file: a.csv, write: {path: "'k/' + row.id", data: {n: row.n}}, onConflict: keep}
      - {file: a.csv, write: {path: "'s/' + row.id", data: {n: row.n}}, onConflict: overwrite, onError: skip}
  then: {k/x: {n: "1"}, s/x: {n: "1"}}

- name: a file with no rows
  files: {a.csv: "id,n\n"}
  spec: |
    steps: [{documents: {t/a: {}}}, {file: a.csv, write: {path: "'t/' + row.id", data: row}}]
  then: {t/a: {}}
  warns: [a.csv has no rows]

- name: a row is no document
  files: {a.csv: "id\nx\n"}
  spec: |
    steps:
      - {file: a.csv, write: {path: "'t/' + id", data: row}}
      - {file: a.csv, update: {n: 1}}
      - {file: ../a.csv, assert: "true"}
      - {file: b.csv, assert: "true"}
      - {file: a.xlsx, assert: "true"}
  refused: ["has no `id`", "`update` cannot stand in a step with `file`", within the migration's location, no such file, Save a spreadsheet as CSV]
