reversible: true
steps: [{collection: users, update: {n: !increment 1, at: !serverTimestamp }}]
