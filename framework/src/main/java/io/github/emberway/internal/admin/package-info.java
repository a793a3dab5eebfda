/**
 * What Firestore's Admin API tells of a database: its edition, its mode and its indexes.
 *
 * <p>May use: text, value.
 */
@NullMarked
package io.github.emberway.internal.admin;

import org.jspecify.annotations.NullMarked;
