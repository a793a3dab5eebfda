'use strict';
// Finds a Java that is new enough.
const {spawnSync} = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const OLDEST = 17;
const PROGRAM = process.platform === 'win32' ? 'java.exe' : 'java';

const REMEDY = `Install one, and put it on the PATH or set JAVA_HOME:
  macOS           brew install --cask temurin
  Debian, Ubuntu  sudo apt install openjdk-17-jre-headless
  Windows         winget install EclipseAdoptium.Temurin.21.JRE
  Others          https://adoptium.net`;

/** 0 if the program does not run, as the stand-in of macOS does not. */
function versionOf(program) {
  let text;
  try {
    // Asking the program itself would cost a whole start of the JVM.
    text = fs.readFileSync(path.join(program, '..', '..', 'release'), 'utf8');
  } catch {
    text = spawnSync(program, ['-version'], {encoding: 'utf8'}).stderr ?? '';
  }
  return Number(/(?:^JAVA_VERSION=| version )"(?:1\.)?(\d+)/m.exec(text)?.[1] ?? 0);
}

/** Returns {program, version}, or throws an error whose message is for the user. */
function findJava() {
  const home = process.env.JAVA_HOME;
  const folders = [home && path.join(home, 'bin'), ...(process.env.PATH ?? '').split(path.delimiter)];
  let tooOld;
  for (const file of folders.filter(Boolean).map((folder) => path.join(folder, PROGRAM))) {
    if (fs.existsSync(file)) {
      // Not the link's target, since a version manager's shim goes by the name that it is called by.
      const java = {program: file, version: versionOf(fs.realpathSync(file)) || versionOf(file)};
      if (java.version >= OLDEST) {
        return java;
      }
      tooOld ??= java.version > 0 ? java : undefined;
    }
  }
  const found = tooOld ? `${tooOld.program} is Java ${tooOld.version}` : 'none was found';
  throw new Error(`Emberway needs Java ${OLDEST} or newer, and ${found}. ${REMEDY}`);
}

module.exports = {findJava};
