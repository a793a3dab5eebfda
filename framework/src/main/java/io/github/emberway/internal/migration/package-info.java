/**
 * Applies the pending migrations one by one, and keeps their records.
 *
 * <p>May use: admin, discovery, earlier, engine, history, index, indexfile, indexrun, loss, plan,
 * progress, report, rpc, scan, session, settings, spec, steering, step, text, traverse, value,
 * version, warning.
 */
@NullMarked
package io.github.emberway.internal.migration;

import org.jspecify.annotations.NullMarked;
