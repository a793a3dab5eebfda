steps:
  - indexes:
      - collectionGroup: orders
        fields: [{fieldPath: status, order: ASCENDING}, {fieldPath: total, order: ASCENDING}]
