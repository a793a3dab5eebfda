#!/usr/bin/env node
'use strict';
// Runs emberway.jar, and passes its signals and its exit code through.
const {spawn} = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const {archiveOptions} = require('../lib/archive');
const {findJava} = require('../lib/java');

const JAR = path.join(__dirname, '..', 'emberway.jar');
const REFUSED = 2;

function refuse(error) {
  console.error(`ERROR ${error.message}`);
  process.exit(REFUSED);
}

function run(java) {
  const options = [
    ...archiveOptions(java, JAR),
    ...(java.version >= 24 ? ['--sun-misc-unsafe-memory-access=allow'] : []),
    ...(process.env.npm_command === 'exec' ? ['-Demberway.command=npx emberway'] : []),
  ];
  const child = spawn(java.program, [...options, '-jar', JAR, ...process.argv.slice(2)], {stdio: 'inherit'});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    // Windows gives Ctrl-C to the child itself, and there kill would not let it finish its commits.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', refuse);
  child.on('exit', (code, signal) => process.exit(code ?? 128 + os.constants.signals[signal]));
}

try {
  run(findJava());
} catch (error) {
  refuse(error);
}
