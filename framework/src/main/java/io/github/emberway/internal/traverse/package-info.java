/**
 * The traverser and the migrator: the SDK's queries and snapshots, and users' callbacks.
 *
 * <p>May use: text, value, settings, step, operation, rpc, scan, progress, engine, history, admin,
 * steering.
 */
@NullMarked
package io.github.emberway.internal.traverse;

import org.jspecify.annotations.NullMarked;
