/**
 * Firestore's data model as pure functions: values, names, fields, filters, order and writes.
 *
 * <p>May use: text.
 */
@NullMarked
package io.github.emberway.internal.value;

import org.jspecify.annotations.NullMarked;
