'use strict';
// Copies what the package needs from the rest of the repository, for as long as npm packs it.
const fs = require('node:fs');
const path = require('node:path');

for (const source of ['../cli/target/emberway.jar', '../../LICENSE']) {
  const from = path.join(__dirname, source);
  const copy = path.join(__dirname, path.basename(source));
  if (process.argv.includes('--remove')) {
    fs.rmSync(copy, {force: true});
  } else if (fs.existsSync(from)) {
    fs.copyFileSync(from, copy);
  } else {
    console.error(`${from} does not exist. Build it with: mvn -q -Pdemo verify`);
    process.exit(1);
  }
}
