description: Purge sessions that ended before 2024
steps:
  - collection: sessions
    query:
      - {field: expires, lt: !timestamp 2024-01-01}
    delete: true
