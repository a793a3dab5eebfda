/**
 * One class for each verb, and nothing else.
 *
 * <p>May use: text, version, settings, discovery, step, spec, rpc, progress, history, report,
 * session, plan, cluster, migration, undo, doctor, index, indexrun, value, steering.
 */
@NullMarked
package io.github.emberway.internal.command;

import org.jspecify.annotations.NullMarked;
