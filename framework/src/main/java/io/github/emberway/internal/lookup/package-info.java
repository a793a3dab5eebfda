/**
 * The lookups of a step: what each asks for, and the value that it makes of the answer.
 *
 * <p>May use: value, step, expression.
 */
@NullMarked
package io.github.emberway.internal.lookup;

import org.jspecify.annotations.NullMarked;
