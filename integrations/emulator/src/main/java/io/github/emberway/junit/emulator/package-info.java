/** Starts Google's emulator, for the test kit and for Emberway's own tests. It is no API. */
@NullMarked
package io.github.emberway.junit.emulator;

import org.jspecify.annotations.NullMarked;
