/**
 * Lets an operator pause and throttle a run: what is stored of that, and how a run obeys it.
 *
 * <p>May use: text, value, step, rpc, progress, rate.
 */
@NullMarked
package io.github.emberway.internal.steering;

import org.jspecify.annotations.NullMarked;
