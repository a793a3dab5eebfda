/**
 * Compiles and evaluates CEL, and watches what it meets. The compiler loads on first use only.
 *
 * <p>May use: celruntime, pattern, step, syntax, text, value.
 */
@NullMarked
package io.github.emberway.internal.expression;

import org.jspecify.annotations.NullMarked;
