/**
 * Words for messages: escaping, numbers, durations and spelling suggestions.
 *
 * <p>May use: nothing.
 */
@NullMarked
package io.github.emberway.internal.text;

import org.jspecify.annotations.NullMarked;
