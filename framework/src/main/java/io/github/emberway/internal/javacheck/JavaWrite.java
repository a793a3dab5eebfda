package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Write;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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

  /** Also within a map or a list. What the JDK and the SDK have of their own is a plain value. */
  boolean holdsAPojo() {
    return holdsAPojo(data);
  }

  private static boolean holdsAPojo(@Nullable Object data) {
    if (data instanceof Map<?, ?> map) {
      return map.values().stream().anyMatch(JavaWrite::holdsAPojo);
    }
    if (data instanceof List<?> list) {
      return list.stream().anyMatch(JavaWrite::holdsAPojo);
    }
    return data != null
        && !(data instanceof Enum)
        && data.getClass().getClassLoader() != null
        && !data.getClass().getName().startsWith("com.google.");
  }
}
