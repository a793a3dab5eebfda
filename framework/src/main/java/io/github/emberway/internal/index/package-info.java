/**
 * Indexes and TTL policies as pure functions: what they are, what a step changes, and which one a
 * query needs.
 *
 * <p>May use: text, value.
 */
@NullMarked
package io.github.emberway.internal.index;

import org.jspecify.annotations.NullMarked;
