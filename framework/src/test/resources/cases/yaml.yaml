- name: tabs that separate, trail or fill an empty line
  given: {t/a: {}}
  spec: "steps:\t# all\n\t\n  - collection:\tt\t\n \t \n    update:\n      a:\t1\t# one\n      b:\n        -\tx\n        - \t-1\n      c:\n       \tlone\n      d: !!str\t5\n      e: [1,\t 2]\n\t# a comment\n      f: x\ty\n"
  then: {t/a: {a: 1, b: [x, -1], c: lone, d: "5", e: [1, 2], f: "x\ty"}}

- name: tabs within texts stay, in a file that has others
  given: {t/a: {}}
  spec: "steps:\t\n  - collection: t\n    update:\n      a:\t|\t\n        \tfirst\n        b\tc\t\n\t\n      b: \"x\\\ty\t\"\n      c: one\n        \ttwo\n      d: >\n        p\n        \tq\n"
  then: {t/a: {a: "\tfirst\nb\tc\t\n", b: "x\ty\t", c: one two, d: "p\n\tq\n"}}

- name: JSON that is indented with tabs and spaces
  spec: "{\n\t\"steps\": [\n\t  {\"documents\"\n\t  :{\"t/a\": {\"n\":1}}}\n\t]\n}"
  then: {t/a: {n: 1}}

- name: a tab whose width decides where a key belongs
  spec: "steps:\n- collection: t\n  update:\n   a: 1\n  \twhere: x\n"
  refused: ["V1__case.yaml:5", tab]

- name: a tab that would pull a key into a block of text
  spec: "steps:\n- collection: t\n  delete: true\n  where: |\n   true\n\t\t\tonError: skip\n"
  refused: ["V1__case.yaml:6", tab]

- name: an escaped slash is one only in double quotes
  given: {t/a: {}}
  spec: |
    steps:
      - collection: "\/t"
        update: {a: "x\/y", b: 'x\/y', c: x\/y, d: "x\\/y", e: "x\\\/y", "`k\/`": 1}
  then: {t/a: {a: x/y, b: x\/y, c: x\/y, d: x\/y, e: x\/y, k/: 1}}

- name: question marks and colons within braces
  given: {t/a: {alias: Al}}
  spec: |
    steps:
      - collection: t
        do:
          - derive: {nick: doc.?alias, none: doc.?other}
          - update: {ask: why?, or: [a ? b, :x], url: http://example.com/?q=1, ? key : 1}
  then: {t/a: {alias: Al, nick: Al, ask: "why?", or: ["a ? b", ":x"], url: "http://example.com/?q=1", key: 1}}

- name: anchors with dots, and documents with nothing in them
  given: {t/a: {}}
  spec: |
    %YAML 1.2
    ---
    steps: [{collection: t, update: {a: &plan.v1/free x, b: *plan.v1/free}}]
    ---
    # the end
  then: {t/a: {a: x, b: x}}

- name: nulls that cannot be a forgotten value
  spec: |
    steps:
      - documents:
          t/a:
            ? alone
            named: &none
            again: *none
            tagged: {a: !!null, b: !!str}
  then: {t/a: {alone: null, named: null, again: null, tagged: {a: null, b: ""}}}

- name: a value that may have been forgotten
  spec: |
    steps:
      - collection: t
        update:
          prefs:
          theme: dark
  refused: ["V1__case.yaml:4", Write null]

- name: YAML's core tags, on values, keys and settings
  given: {t/a: {}}
  spec: |
    reversible: !!bool "false"
    steps: !!seq
      - !!map
        collection: t
        batchSize: !!int "5"
        !!str update:
          i: [!!int "42", !!int 0x1F, !!int 0o17, !!int -1_000]
          f: [!!float 1, !!float 1e3, !!float "-.inf", !!float 1e-7]
          b: [!!bool yes, !!bool "False"]
          n: !!null ""
          s: [!!str 0150, !!str true, ! 12]
          m: !!map {!!str 1: !!seq []}
          y: !!binary AQID
          t: !!timestamp 2024-01-05
  then:
    t/a: {i: [42, 31, 15, -1000], f: [1.0, 1000.0, -.inf, 1.0e-7], b: [true, false], n: null, s: ["0150", "true", "12"], m: {"1": []}, y: !bytes AQID, t: !timestamp "2024-01-05T00:00:00Z"}

- name: core tags that do not fit their values
  spec: |
    steps:
      - collection: t
        update:
          a: !!int 1.5
          b: !!int 0150
          c: !!float 1f
          d: !!bool maybe
          e: !!null 0
          f: !!map [1]
          g: !!seq x
          h: !!set {a: null}
  refused: [":4:", ":5:", ":6:", ":7:", ":8:", ":9:", ":10:", ":11:"]

- name: slashes around every kind of path
  given: {users/a/posts/p: {}}
  spec: |
    steps:
      - {collection: /users/*/posts/, update: {by: !ref /users/a/}}
      - {collectionGroup: /posts/, update: {n: 1}}
      - documents: {/plans/pro/: {seats: 1}}
  then: {users/a/posts/p: {by: !ref users/a, n: 1}, plans/pro: {seats: 1}}

- name: no-break spaces that YAML takes for text
  spec: "steps:\n  - {collection: a, update: {n:\u00a01}}\n  - collection: a\n    where: doc.a\u00a0== 1\n    delete: true\n"
  refused: ["V1__case.yaml:2:32: a no-break space", "V1__case.yaml:4:12: a no-break space"]

- name: a no-break space within a text is text
  given: {t/a: {}}
  spec: "steps: [{collection: t, update: {a: \"Note:\u00a0x\", b: 5\u00a0kg}}]"
  then: {t/a: {a: "Note:\u00a0x", b: "5\u00a0kg"}}

- name: a closing Markdown fence alone
  spec: "steps:\n  - collection: t\n    delete: true\n```\n"
  refused: ["V1__case.yaml:4:1", Markdown]

- name: an entry with nothing after it is null within a value or a given document
  given: {t/a: {}}
  spec: |
    steps:
      - collection: t
        update:
          m:
            a:
            l:
              -
              - 1
      - documents:
          t/b:
            note:
  then: {t/a: {m: {a: null, l: [null, 1]}}, t/b: {note: null}}
