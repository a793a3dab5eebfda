/**
 * Walks a query in the order of names, and finds where to split a range of them.
 *
 * <p>May use: value, rpc, text, admin, index, step.
 */
@NullMarked
package io.github.emberway.internal.scan;

import org.jspecify.annotations.NullMarked;
