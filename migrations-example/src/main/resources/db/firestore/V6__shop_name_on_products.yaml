description: Copy the shop's name to its products
steps:
  - collection: shops/*/products
    lookup:
      shop: "'shops/' + path.split('/')[1]"
    where: shop != null
    derive:
      shopName: shop.name
