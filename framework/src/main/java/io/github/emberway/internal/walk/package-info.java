/**
 * The traverser and the migrator: SDK queries, snapshots and callbacks on top of the wire and the
 * engine.
 */
@NullMarked
package io.github.emberway.internal.walk;

import org.jspecify.annotations.NullMarked;
