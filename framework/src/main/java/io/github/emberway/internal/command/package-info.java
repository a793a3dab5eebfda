/** One class for each verb, and what they share. */
@NullMarked
package io.github.emberway.internal.command;

import org.jspecify.annotations.NullMarked;
