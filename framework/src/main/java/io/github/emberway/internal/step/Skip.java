package io.github.emberway.internal.step;

import io.github.emberway.SkippedDocument;

/** A document that was passed over, and why. */
public record Skip(String path, String reason) implements SkippedDocument {}
