/**
 * What a YAML step does to one document, and what it can touch. It does no I/O.
 *
 * <p>May use: text, value, step, expression, operation, lookup.
 */
@NullMarked
package io.github.emberway.internal.logic;

import org.jspecify.annotations.NullMarked;
