/** The Maven goals. Their names and parameters are a promise; their classes are not. */
@NullMarked
package io.github.emberway.maven;

import org.jspecify.annotations.NullMarked;
