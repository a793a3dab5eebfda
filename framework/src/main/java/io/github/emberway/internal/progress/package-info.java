/**
 * What is stored about a run: its steps, and a checkpoint for each of their ranges.
 *
 * <p>May use: value, step, rpc, journal, index.
 */
@NullMarked
package io.github.emberway.internal.progress;

import org.jspecify.annotations.NullMarked;
