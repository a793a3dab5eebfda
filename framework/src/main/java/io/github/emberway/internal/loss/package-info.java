/**
 * Tells what a change takes out of a document and stores nowhere else, for plans and runs alike.
 *
 * <p>May use: step, text, value.
 */
@NullMarked
package io.github.emberway.internal.loss;

import org.jspecify.annotations.NullMarked;
