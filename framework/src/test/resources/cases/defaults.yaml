- name: fills a nested field and keeps the one that is there
  given: {users/a: {prefs: {theme: dark}}, users/b: {prefs: null}}
  spec: |
    steps: [{collection: users, defaults: {prefs.theme: light, prefs.beta: false}}]
  then: {users/a: {prefs: {theme: dark, beta: false}}, users/b: {prefs: {theme: light, beta: false}}}

- name: never replaces a string with a map
  given: {users/a: {prefs: none}}
  spec: |
    steps: [{collection: users, defaults: {prefs.theme: light}}]
  fails: [users/a, prefs is a string]
