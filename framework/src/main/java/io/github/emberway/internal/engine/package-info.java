/** Runs one step exactly once: ranges, pages, guarded commits, checkpoints and pacing. */
@NullMarked
package io.github.emberway.internal.engine;

import org.jspecify.annotations.NullMarked;
