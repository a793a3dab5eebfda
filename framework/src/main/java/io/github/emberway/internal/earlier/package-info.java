/**
 * Warns of a step in the light of what earlier steps, earlier runs and undos have done to the same
 * documents.
 *
 * <p>May use: engine, history, loss, progress, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.earlier;

import org.jspecify.annotations.NullMarked;
