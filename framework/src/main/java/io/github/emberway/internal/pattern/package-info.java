/**
 * Regular expressions and patterns for times, as the functions of an expression use them, and the
 * patterns by which a warning knows a text for a date or a version.
 *
 * <p>May use: value.
 */
@NullMarked
package io.github.emberway.internal.pattern;

import org.jspecify.annotations.NullMarked;
