# Ship this once no instance of the app reads or writes mail.
description: Drop mail
steps:
  - collection: users
    where: "!(doc.?mail.orValue(null) in [null, ''])"
    assert: "!(doc.?email.orValue(null) in [null, ''])"
  - collection: users
    remove: [mail]
