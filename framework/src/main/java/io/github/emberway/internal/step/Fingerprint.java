package io.github.emberway.internal.step;

/**
 * Tells whether saved progress belongs to a step.
 *
 * @param shape a digest of its source, its operations and the fields that they write
 * @param meaning a digest of all that decides what it does
 */
public record Fingerprint(String shape, String meaning) {}
