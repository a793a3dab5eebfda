/**
 * How fast a step goes: the ramp, the cap, the size of a batch, signs of overload, and the display
 * of its progress.
 *
 * <p>May use: text, step, value.
 */
@NullMarked
package io.github.emberway.internal.rate;

import org.jspecify.annotations.NullMarked;
