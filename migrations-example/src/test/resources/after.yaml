shops/s: {name: Tanaka & Co}
shops/s/products/mug: {shopName: Tanaka & Co}
shops/closed/products/pot: {}
users/u/orders/o1: {userId: u}
orders/guest: {}
sessions/new: {expires: !timestamp 2024-01-01}
users/u: {firstName: Émile, lastName: Müller, searchKey: emile muller}
