steps: [{collection: t, where: has(doc.branch), assert: doc.branch == 'main'}]
