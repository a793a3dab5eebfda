/** Tests migrations with JUnit Jupiter. Start at {@link io.github.emberway.junit.EmberwayTest}. */
@NullMarked
package io.github.emberway.junit;

import org.jspecify.annotations.NullMarked;
