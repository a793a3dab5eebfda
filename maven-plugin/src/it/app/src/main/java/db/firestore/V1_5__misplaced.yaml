steps: [{collection: users, delete: true}]
