/** Finds migrations in folders and jars, and puts them in order. */
@NullMarked
package io.github.emberway.internal.discovery;

import org.jspecify.annotations.NullMarked;
