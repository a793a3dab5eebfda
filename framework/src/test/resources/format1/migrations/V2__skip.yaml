reversible: true
steps:
  - collection: prices
    where: doc.price > 0
    derive: {price: doc.price * 100}
    onError: skip
