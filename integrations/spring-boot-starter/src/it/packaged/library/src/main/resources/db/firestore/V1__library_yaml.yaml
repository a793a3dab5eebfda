steps: [{documents: {log/a: {seen: "1"}}}]
