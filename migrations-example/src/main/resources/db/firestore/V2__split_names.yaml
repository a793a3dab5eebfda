description: Split names
steps:
  - collection: users
    where: type(doc.name) == string && !has(doc.firstName)
    derive:
      firstName: doc.name.trim().split(' ')[0]
      lastName: doc.name.trim().split(' ', 2)[?1].orValue('').trim()
