/** Wording shared by messages: escaping, numbers, durations and spelling suggestions. */
@NullMarked
package io.github.emberway.internal.text;

import org.jspecify.annotations.NullMarked;
