steps: [{documents: {t/three: {branch: '${branch}'}}}]
