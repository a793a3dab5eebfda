/**
 * From settings to an open database and its migrations.
 *
 * <p>May use: admin, discovery, engine, export, expression, history, index, indexrun, progress,
 * rate, rpc, sandbox, settings, spec, steering, step, storage, text, value, version, warning.
 */
@NullMarked
package io.github.emberway.internal.session;

import org.jspecify.annotations.NullMarked;
