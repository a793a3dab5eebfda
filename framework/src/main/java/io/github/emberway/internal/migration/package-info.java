/**
 * Applies the pending migrations one by one, and keeps their records.
 *
 * <p>May use: text, version, value, settings, discovery, step, spec, rpc, progress, engine,
 * history, warning, traverse, report, session, plan, admin, index, indexrun, indexfile, scan,
 * steering.
 */
@NullMarked
package io.github.emberway.internal.migration;

import org.jspecify.annotations.NullMarked;
