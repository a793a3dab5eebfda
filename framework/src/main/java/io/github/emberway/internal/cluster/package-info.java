/**
 * Shares a step's ranges out among many machines.
 *
 * <p>May use: text, value, settings, step, spec, rpc, progress, engine, history, session, rate,
 * expression, steering.
 */
@NullMarked
package io.github.emberway.internal.cluster;

import org.jspecify.annotations.NullMarked;
