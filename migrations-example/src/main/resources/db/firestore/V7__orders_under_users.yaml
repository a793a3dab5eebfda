description: Move orders under their users
steps:
  - collection: orders
    where: has(doc.userId)
    moveTo: "'users/' + doc.userId + '/orders/' + id"
