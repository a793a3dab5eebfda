/** Runs migrations across many machines. Start at {@link io.github.emberway.beam.BeamLauncher}. */
@NullMarked
package io.github.emberway.beam;

import org.jspecify.annotations.NullMarked;
