package io.github.emberway.internal.step;

import io.github.emberway.internal.value.FieldName;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One pass over some documents.
 *
 * @param label what to call the step in messages, such as "V4__prices.yaml:3:5"
 * @param reads the top-level fields that the editor reads or writes, or null for all
 */
public record Step(
    String label,
    Selection selection,
    Editor editor,
    @Nullable Set<FieldName> reads,
    Fingerprint fingerprint,
    Tuning tuning,
    OnError onError) {}
