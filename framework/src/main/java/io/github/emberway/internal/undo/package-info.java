/**
 * Reverts migrations from their journals, in the order of their writes.
 *
 * <p>May use: text, value, settings, step, rpc, journal, progress, engine, history, warning,
 * session, migration, index, indexrun, admin, steering.
 */
@NullMarked
package io.github.emberway.internal.undo;

import org.jspecify.annotations.NullMarked;
