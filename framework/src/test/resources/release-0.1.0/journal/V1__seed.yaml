steps:
  - documents:
      u/a: {price: 2, mail: a, address: {zip: z}}
      u/b: {price: 2, mail: b}
      u/c: {price: 2, mail: c}
      orders/a: {n: 1}
      orders/b: {n: 2}
