/**
 * From settings to an open database and its migrations.
 *
 * <p>May use: text, version, settings, discovery, step, expression, spec, rpc, sandbox, progress,
 * engine, history, warning, admin, index, indexrun, steering.
 */
@NullMarked
package io.github.emberway.internal.session;

import org.jspecify.annotations.NullMarked;
