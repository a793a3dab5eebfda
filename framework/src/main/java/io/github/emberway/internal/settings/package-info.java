/**
 * Every setting, defined once for Java, Maven, the command line and the environment.
 *
 * <p>May use: text, version, value.
 */
@NullMarked
package io.github.emberway.internal.settings;

import org.jspecify.annotations.NullMarked;
