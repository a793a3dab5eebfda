steps: [{documents: {config/users: {open: true}}}]
