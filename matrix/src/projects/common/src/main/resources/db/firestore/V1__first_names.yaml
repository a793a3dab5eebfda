# Goes through CEL's parser, its regular expressions, its times and its extensions.
reversible: true
steps:
  - collection: users
    where: doc.name.matches('^[A-Z]') && now - duration('1h') > timestamp('2020-01-01T00:00:00Z')
    derive:
      first: doc.name.split(' ')[0]
      visits: math.greatest(doc.visits, 0) + 1
