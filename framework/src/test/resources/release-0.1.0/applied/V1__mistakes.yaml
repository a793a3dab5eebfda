steps:
  - documents:
      "t/{uid}": {org: "${org}", email: doc.mail}
  - collection: t
    where: >
      has(doc.org) // has one
      && doc.org == 'other'
    update: {seats.*.seen: true}
  - collection: t
    lookup: {other: "'users/{uid}'"}
    update: {where: other != null, onError: skip}
