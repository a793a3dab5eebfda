package io.github.emberway.spring;

/** What to do at startup. */
enum Mode {
  MIGRATE,
  VALIDATE,
  BACKGROUND,
  OFF
}
