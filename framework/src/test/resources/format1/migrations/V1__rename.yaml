reversible: true
steps:
  - collection: items
    rename: {old: new}
  - collection: drafts
    moveTo: "'archive/' + id"
