/**
 * Turns a migration file's YAML tree into steps, and finds its author's mistakes.
 *
 * <p>May use: text, value, step, yaml, expression, operation, indexfile, lookup, datafile, logic.
 */
@NullMarked
package io.github.emberway.internal.spec;

import org.jspecify.annotations.NullMarked;
