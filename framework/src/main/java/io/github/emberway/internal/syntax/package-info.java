/**
 * The text of an expression, read with no compiler: its tokens, and the JavaScript in it.
 *
 * <p>May use: text.
 */
@NullMarked
package io.github.emberway.internal.syntax;

import org.jspecify.annotations.NullMarked;
