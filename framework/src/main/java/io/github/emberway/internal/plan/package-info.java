/**
 * A whole plan: runs a command in a sandbox, gathers each step's effect, and writes the reports.
 *
 * <p>May use: text, version, value, settings, discovery, step, rpc, sandbox, progress, engine,
 * history, warning, report, session, admin, scan, index, indexrun, rate, steering, spec,
 * expression.
 */
@NullMarked
package io.github.emberway.internal.plan;

import org.jspecify.annotations.NullMarked;
