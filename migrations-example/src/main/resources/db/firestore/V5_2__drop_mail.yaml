# Ship this once no instance of the app reads or writes mail.
description: Drop mail
steps:
  - collection: users
    assert: "!has(doc.mail) || has(doc.email)"
  - collection: users
    remove: [mail]
