steps: [{collection: t, delete: true}]
