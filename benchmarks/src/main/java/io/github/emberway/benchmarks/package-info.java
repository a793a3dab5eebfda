/**
 * The benchmarks. {@code Benchmarks} is the server's process, and starts each contender in another.
 */
@NullMarked
package io.github.emberway.benchmarks;

import org.jspecify.annotations.NullMarked;
