/** The command line. Its options and output are a promise; its classes are not. */
@NullMarked
package io.github.emberway.cli;

import org.jspecify.annotations.NullMarked;
