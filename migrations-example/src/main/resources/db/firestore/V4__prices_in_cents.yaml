description: Move prices to cents
steps:
  - collection: shops/*/products
    where: has(doc.price)
    do:
      - derive:
          priceCents: round(double(doc.price) * 100)
      - remove: [price]
