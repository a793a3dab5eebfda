/**
 * Regular expressions and patterns for times, as the functions of an expression use them.
 *
 * <p>May use: value.
 */
@NullMarked
package io.github.emberway.internal.pattern;

import org.jspecify.annotations.NullMarked;
