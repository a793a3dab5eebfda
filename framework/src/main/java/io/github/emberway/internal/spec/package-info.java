/** Reads migration files: bytes to text, text to a YAML tree, and the tree to steps. */
@NullMarked
package io.github.emberway.internal.spec;

import org.jspecify.annotations.NullMarked;
