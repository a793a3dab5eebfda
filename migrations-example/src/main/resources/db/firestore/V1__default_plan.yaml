description: Give every user a plan
steps:
  - collection: users
    defaults:
      plan: free
