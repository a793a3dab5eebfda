steps:
  - documents:
      plans/free: {seats: 1}
