steps:
  - documents: {config/app: {runs: !increment 1}}
  - collection: config
    derive: {url: params.url}
