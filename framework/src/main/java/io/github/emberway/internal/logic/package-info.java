/**
 * What a YAML step does to one document, and what it can touch. It does no I/O.
 *
 * <p>May use: expression, lookup, loss, operation, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.logic;

import org.jspecify.annotations.NullMarked;
