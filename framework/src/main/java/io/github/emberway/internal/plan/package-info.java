/**
 * A whole plan: runs a command in a sandbox, and gathers each step's effect.
 *
 * <p>May use: admin, discovery, engine, expression, history, index, indexrun, loss, planreport,
 * progress, rate, report, rpc, sandbox, scan, session, settings, spec, steering, step, text, value,
 * version, warning.
 */
@NullMarked
package io.github.emberway.internal.plan;

import org.jspecify.annotations.NullMarked;
