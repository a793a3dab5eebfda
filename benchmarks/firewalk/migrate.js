// Usage: node migrate.js [BATCH_SIZE CONCURRENT_BATCHES]. With no arguments, firewalk's defaults apply.
const { Firestore } = require('firebase-admin/firestore');
const { createBatchMigrator } = require('firewalk');

if (!process.env.FIRESTORE_EMULATOR_HOST) {
  throw new Error('This runs only against the benchmark server. Start it with benchmarks/run.');
}
const [batchSize, maxConcurrentBatchCount] = process.argv.slice(2).map(Number);
const db = new Firestore({
  projectId: 'demo-benchmark',
  credentials: { client_email: 'nobody@example.com', private_key: 'unused' },
});

createBatchMigrator(db.collection('users'), batchSize ? { batchSize, maxConcurrentBatchCount } : {})
  .updateWithDerivedData((user) => ({ fullName: `${user.get('firstName')} ${user.get('lastName')}` }))
  .then(() => db.terminate());
