/**
 * Runs one step exactly once: ranges, pages, trees, lookups and guarded commits.
 *
 * <p>May use: text, value, step, rpc, scan, journal, progress, admin, index, rate, lookup,
 * steering.
 */
@NullMarked
package io.github.emberway.internal.engine;

import org.jspecify.annotations.NullMarked;
