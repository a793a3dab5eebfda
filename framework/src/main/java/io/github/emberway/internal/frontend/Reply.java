package io.github.emberway.internal.frontend;

import org.jspecify.annotations.Nullable;

/**
 * What came of a {@link Request}. It crosses class loaders, so it holds only JDK types.
 *
 * @param output for standard output, and empty for nothing
 * @param failure its message is for the user. Null also for a plan that has found errors
 */
public record Reply(String output, int exitCode, @Nullable RuntimeException failure) {}
