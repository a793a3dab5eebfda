/**
 * Turns the text of a YAML file into a tree of nodes that know their lines.
 *
 * <p>May use: text, value.
 */
@NullMarked
package io.github.emberway.internal.yaml;

import org.jspecify.annotations.NullMarked;
