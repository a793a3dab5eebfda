/**
 * The traverser and the migrator: the SDK's queries and snapshots, and users' callbacks.
 *
 * <p>May use: admin, discovery, engine, history, javacheck, operation, progress, rpc, scan,
 * settings, steering, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.traverse;

import org.jspecify.annotations.NullMarked;
