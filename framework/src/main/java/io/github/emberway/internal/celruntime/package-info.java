/**
 * What CEL works with as it evaluates: Firestore's values, Emberway's functions, and the limits.
 *
 * <p>May use: pattern, value.
 */
@NullMarked
package io.github.emberway.internal.celruntime;

import org.jspecify.annotations.NullMarked;
