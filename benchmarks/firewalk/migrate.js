// Usage: node migrate.js [BATCH_SIZE CONCURRENT_BATCHES [select]]. With no arguments, firewalk's defaults apply.
const { Firestore } = require('firebase-admin/firestore');
const { createBatchMigrator, createMigrator } = require('firewalk');

if (!process.env.FIRESTORE_EMULATOR_HOST) {
  throw new Error('This runs only against the benchmark server. Start it with benchmarks/run.');
}
const [batchSize, maxConcurrentBatchCount] = process.argv.slice(2).map(Number);
const db = new Firestore({
  projectId: 'demo-benchmark',
  credentials: { client_email: 'nobody@example.com', private_key: 'unused' },
});
const users = db.collection('users');
const query = process.argv.includes('select') ? users.select('firstName', 'lastName') : users;

// The batch migrator refuses more than 500, and the other one sends a commit for each document.
(batchSize > 500 ? createMigrator : createBatchMigrator)(query, batchSize ? { batchSize, maxConcurrentBatchCount } : {})
  .updateWithDerivedData((user) => ({ fullName: `${user.get('firstName')} ${user.get('lastName')}` }))
  .then(() => db.terminate());
