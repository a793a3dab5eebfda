steps: [{collection: log, derive: {seen: doc.seen + '2'}}]
