/**
 * Turns a migration file's YAML tree into steps, and finds its author's mistakes.
 *
 * <p>May use: datafile, expression, indexfile, logic, lookup, loss, operation, step, text, value,
 * yaml.
 */
@NullMarked
package io.github.emberway.internal.spec;

import org.jspecify.annotations.NullMarked;
