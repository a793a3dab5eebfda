/**
 * Reads the steps about indexes, and firestore.indexes.json.
 *
 * <p>May use: text, value, index, step, yaml.
 */
@NullMarked
package io.github.emberway.internal.indexfile;

import org.jspecify.annotations.NullMarked;
