reversible: true
steps:
  - collection: items
    derive: {n: doc.n + 1}
