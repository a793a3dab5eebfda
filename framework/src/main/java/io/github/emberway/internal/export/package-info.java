/**
 * Reads a managed export of Firestore: its folders, its log files and the documents in them.
 *
 * <p>May use: text, value.
 */
@NullMarked
package io.github.emberway.internal.export;

import org.jspecify.annotations.NullMarked;
