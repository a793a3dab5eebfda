/**
 * One class for each verb, and nothing else.
 *
 * <p>May use: cluster, config, discovery, doctor, history, index, indexrun, inspect, migration,
 * plan, progress, report, rpc, session, settings, spec, steering, step, text, undo, value, version.
 */
@NullMarked
package io.github.emberway.internal.command;

import org.jspecify.annotations.NullMarked;
