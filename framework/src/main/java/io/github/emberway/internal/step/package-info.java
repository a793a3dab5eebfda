/**
 * What the engine runs. YAML and Java migrations both turn into these types, which do no I/O.
 *
 * <p>May use: text, value, index.
 */
@NullMarked
package io.github.emberway.internal.step;

import org.jspecify.annotations.NullMarked;
