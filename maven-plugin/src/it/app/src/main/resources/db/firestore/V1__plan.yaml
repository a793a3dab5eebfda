steps:
  - collection: users
    derive:
      plan: params.plan + params.suffix
