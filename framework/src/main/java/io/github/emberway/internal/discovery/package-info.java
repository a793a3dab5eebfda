/**
 * Finds migrations in folders and jars, and puts them in order.
 *
 * <p>May use: text, version, value.
 */
@NullMarked
package io.github.emberway.internal.discovery;

import org.jspecify.annotations.NullMarked;
