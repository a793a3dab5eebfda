package io.github.emberway.internal.step;

import io.github.emberway.SkippedDocument;

/**
 * A document that was passed over, and why.
 *
 * @param cause the reason without what is particular to this document
 * @param failed false if the editor left it alone on purpose
 */
public record Skip(String path, String reason, String cause, boolean failed)
    implements SkippedDocument {}
