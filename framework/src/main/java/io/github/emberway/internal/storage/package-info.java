/**
 * The sandbox's documents in a sorted map: in memory, in an embedded file, or in encrypted
 * temporary files.
 *
 * <p>May use: text, value.
 */
@NullMarked
package io.github.emberway.internal.storage;

import org.jspecify.annotations.NullMarked;
