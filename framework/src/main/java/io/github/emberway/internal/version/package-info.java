/**
 * Versions, and the names that carry them.
 *
 * <p>May use: nothing.
 */
@NullMarked
package io.github.emberway.internal.version;

import org.jspecify.annotations.NullMarked;
