steps: [{documents: {config/orders: {open: true}}}]
