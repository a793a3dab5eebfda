/**
 * Walks a query of any size in bounded memory: {@link io.github.emberway.traverse.Traverser} reads,
 * and {@link io.github.emberway.traverse.Migrator} writes.
 */
@NullMarked
package io.github.emberway.traverse;

import org.jspecify.annotations.NullMarked;
