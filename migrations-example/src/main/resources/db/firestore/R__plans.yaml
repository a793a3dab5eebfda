description: Plans
steps:
  - documents:
      plans/free: {seats: 1, priceCents: 0}
      plans/pro: {seats: 10, priceCents: 1200}
