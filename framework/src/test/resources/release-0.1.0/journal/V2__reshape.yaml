reversible: true
steps:
  - collection: u
    do:
      - derive: {cents: doc.price * 100}
      - remove: [price]
      - rename: {mail: email, address.zip: zip}
      - update: {prefs.beta: true}
  - collection: orders
    moveTo: "'moved/' + id"
