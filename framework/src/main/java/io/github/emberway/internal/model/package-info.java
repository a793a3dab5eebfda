/**
 * The rules by which the real service is stricter than the sandbox, each with its source.
 *
 * <p>May use: value, admin, index.
 */
@NullMarked
package io.github.emberway.internal.model;

import org.jspecify.annotations.NullMarked;
