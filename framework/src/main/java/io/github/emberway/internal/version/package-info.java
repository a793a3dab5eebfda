/** Versions, and the names that carry them. */
@NullMarked
package io.github.emberway.internal.version;

import org.jspecify.annotations.NullMarked;
