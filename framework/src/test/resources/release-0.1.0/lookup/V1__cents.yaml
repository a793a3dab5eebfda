steps:
  - documents: {q/a: {price: 5}, q/b: {price: x}, q/c: {parent: q/a}}
  - collection: q
    batchSize: 1
    lookup: {parent: "doc.?parent"}
    derive: {price: "(has(doc.price) ? doc.price : parent.price) * 100"}
