/**
 * Notices where a step that succeeds has probably not done what its author meant.
 *
 * <p>May use: admin, engine, index, loss, pattern, rpc, scan, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.warning;

import org.jspecify.annotations.NullMarked;
