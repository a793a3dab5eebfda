/**
 * CEL, with Firestore's values and Emberway's functions. The compiler loads on first use only.
 *
 * <p>May use: pattern, step, syntax, text, value.
 */
@NullMarked
package io.github.emberway.internal.expression;

import org.jspecify.annotations.NullMarked;
