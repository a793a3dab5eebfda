'use strict';
// Keeps a class-data archive, from which the JVM loads classes faster than from the jar.
const {spawnSync} = require('node:child_process');
const crypto = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const CACHE = path.join(__dirname, '..', 'cache');

// The JVM's warnings would go to standard output, among the results.
const QUIET = ['-Xlog:disable', '-Xlog:all=error:stderr'];

const TRAINING = `steps:
  - documents: {users/ann: {name: Ann Lee}}
  - {collection: users, where: has(doc.name), derive: {first: "doc.name.split(' ')[0]"}}
`;

/** An archive fits one build of Java and one jar at one path. */
function archiveFor(java, jar) {
  const identity = [fs.realpathSync(java.program), jar].map((file) => {
    const {size, mtimeMs} = fs.statSync(file);
    return [file, size, mtimeMs];
  });
  const digest = crypto.createHash('sha256').update(JSON.stringify([identity, java.version]));
  return path.join(CACHE, `${digest.digest('hex').slice(0, 16)}.jsa`);
}

/** Plans a migration on an embedded file of its own, and keeps the classes that this loads. */
function train(java, jar, archive) {
  fs.mkdirSync(CACHE, {recursive: true});
  const unfinished = `${archive}.${process.pid}`;
  fs.writeFileSync(unfinished, '');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'emberway-'));
  try {
    console.error('INFO Preparing faster starts. This happens once.');
    fs.writeFileSync(path.join(folder, 'emberway.yaml'), 'embedded: a.db\nlocations: filesystem:db');
    fs.mkdirSync(path.join(folder, 'db'));
    fs.writeFileSync(path.join(folder, 'db', 'V1__training.yaml'), TRAINING);
    const variables = Object.entries(process.env).filter(([name]) => !/^(EMBERWAY|FIRESTORE)_/i.test(name));
    const {status} = spawnSync(java.program, [`-XX:ArchiveClassesAtExit=${unfinished}`, '-jar', jar, 'plan'], {
      cwd: folder,
      env: Object.fromEntries(variables),
      stdio: 'ignore',
      timeout: 120_000,
    });
    if (status === 0) {
      fs.renameSync(unfinished, archive);
    } else {
      // An empty archive says that this Java cannot make one, so that it is not tried each time.
      fs.writeFileSync(archive, '');
    }
  } finally {
    fs.rmSync(folder, {recursive: true, force: true});
    fs.rmSync(unfinished, {force: true});
  }
}

/** The JVM's options for the archive. None where it cannot be had, which only costs time. */
function archiveOptions(java, jar) {
  try {
    const archive = archiveFor(java, jar);
    // A pipeline installs afresh for a command or two, and would not earn the time back.
    if (!fs.existsSync(archive) && !process.env.CI) {
      train(java, jar, archive);
    }
    return fs.statSync(archive).size > 0 ? [`-XX:SharedArchiveFile=${archive}`, ...QUIET] : [];
  } catch {
    return [];
  }
}

module.exports = {archiveOptions};
