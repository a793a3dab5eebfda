description: Store the join date as a timestamp
steps:
  - collection: users
    where: type(doc.joined) == string
    onError: skip
    derive:
      joined: "timestamp(doc.joined.contains('T') ? doc.joined : doc.joined + 'T00:00:00Z')"
