/** Runs migrations when a Spring Boot application starts. Configure it with {@code emberway.*}. */
@NullMarked
package io.github.emberway.spring;

import org.jspecify.annotations.NullMarked;
