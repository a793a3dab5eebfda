steps: [{documents: {t/one: {}}}]
