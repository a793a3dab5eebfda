/**
 * The operations: pure functions from a draft to a draft, one file each.
 *
 * <p>May use: expression, loss, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.operation;

import org.jspecify.annotations.NullMarked;
