shops/s: {name: Tanaka & Co}
shops/s/products/mug: {}
shops/closed/products/pot: {}
orders/o1: {userId: u}
orders/guest: {}
sessions/old: {expires: !timestamp 2023-12-31}
sessions/new: {expires: !timestamp 2024-01-01}
users/u: {firstName: Émile, lastName: Müller}
