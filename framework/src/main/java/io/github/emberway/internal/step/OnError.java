package io.github.emberway.internal.step;

/**
 * What to do at a document that cannot be migrated.
 *
 * @param skip whether to record it and go on, up to {@code maxErrors} times
 * @param remedy what to tell the user when the step stops
 */
public record OnError(boolean skip, long maxErrors, String remedy) {}
