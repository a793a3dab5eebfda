package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Write;
import java.util.Map;

/**
 * What a migrator's code wants written to a document.
 *
 * @param data the map or the POJO that the code gave
 * @param encoded what the SDK makes of it
 */
public record JavaWrite(Object data, Write encoded) {
  boolean isAPojo() {
    return !(data instanceof Map);
  }
}
