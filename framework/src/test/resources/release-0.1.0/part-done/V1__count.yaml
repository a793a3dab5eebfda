reversible: true
steps:
  - documents: {p/a: {n: 1}, p/b: {n: x}}
  - collection: p
    batchSize: 1
    do: [{derive: {n: doc.n + 1}}, {update: {org: "${org}"}}]
