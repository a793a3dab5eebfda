# Ship this once every instance of the app writes both mail and email.
description: Copy mail to email
steps:
  - collection: users
    where: has(doc.mail) && doc.?email.orValue(null) in [null, '']
    derive:
      email: doc.mail
