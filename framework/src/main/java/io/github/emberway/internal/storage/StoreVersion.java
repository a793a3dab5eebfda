package io.github.emberway.internal.storage;

import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.NameOrder;

/**
 * A store's maps as they were at one moment.
 *
 * @param copies the documents of the real database that a plan has read, as they were
 * @param release lets the store reuse their room
 */
public record StoreVersion(
    Entries documents,
    Entries copies,
    DocumentCodec codec,
    NameOrder order,
    Timestamp time,
    Runnable release) {}
