steps: [{documents: {t/x: {}, t/y: {}}}]
