/**
 * Firestore's Admin API: a database's edition and mode, and the calls that list and change its
 * indexes.
 *
 * <p>May use: text, value, index.
 */
@NullMarked
package io.github.emberway.internal.admin;

import org.jspecify.annotations.NullMarked;
