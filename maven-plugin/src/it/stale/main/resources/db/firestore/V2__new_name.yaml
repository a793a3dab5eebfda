steps: [{documents: {t/two: {}}}]
