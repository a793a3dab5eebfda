/**
 * Before-images for undo: how they are packed, stored and put back.
 *
 * <p>May use: text, value, step, rpc.
 */
@NullMarked
package io.github.emberway.internal.journal;

import org.jspecify.annotations.NullMarked;
