/**
 * Notices where a step that succeeds has probably not done what its author meant.
 *
 * <p>May use: text, value, step, rpc, scan, engine.
 */
@NullMarked
package io.github.emberway.internal.warning;

import org.jspecify.annotations.NullMarked;
