/**
 * Notices likely mistakes in what a migrator's Java code reads and writes.
 *
 * <p>May use: discovery, loss, step, text, value.
 */
@NullMarked
package io.github.emberway.internal.javacheck;

import org.jspecify.annotations.NullMarked;
