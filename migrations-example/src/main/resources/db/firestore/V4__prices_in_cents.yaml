description: Move prices to cents
reversible: true
steps:
  - collection: shops/*/products
    where: has(doc.price)
    do:
      - if: has(doc.priceCents)
        assert: doc.priceCents == round(double(doc.price) * 100)
      - derive:
          priceCents: round(double(doc.price) * 100)
      - remove: [price]
