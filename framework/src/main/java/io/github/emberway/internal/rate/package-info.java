/**
 * How fast a step goes: the ramp, the cap, the size of a batch, and signs of overload.
 *
 * <p>May use: step.
 */
@NullMarked
package io.github.emberway.internal.rate;

import org.jspecify.annotations.NullMarked;
