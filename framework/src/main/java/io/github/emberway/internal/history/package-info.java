/**
 * The records of migrations, the lease, and the states that follow from files and records.
 *
 * <p>May use: text, version, value, step, rpc, progress, engine, steering, rate.
 */
@NullMarked
package io.github.emberway.internal.history;

import org.jspecify.annotations.NullMarked;
