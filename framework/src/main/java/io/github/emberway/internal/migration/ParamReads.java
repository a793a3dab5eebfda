package io.github.emberway.internal.migration;

import io.github.emberway.internal.history.UsedParams;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The params as a Java migration sees them. It notes which ones are read. Thread-safe. */
final class ParamReads extends AbstractMap<String, String> {
  private final Map<String, String> params;
  private final Set<String> read = ConcurrentHashMap.newKeySet();
  private final Set<String> needed = ConcurrentHashMap.newKeySet();
  private volatile boolean all;

  ParamReads(Map<String, String> params) {
    this.params = params;
  }

  UsedParams soFar() {
    return UsedParams.of(params, all ? null : Set.copyOf(read), Set.copyOf(needed));
  }

  @Override
  public @Nullable String get(@Nullable Object key) {
    if (key instanceof String name && !read.contains(name)) {
      needed.add(name);
    }
    return params.get(key);
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    if (key instanceof String name) {
      read.add(name);
    }
    return params.containsKey(key);
  }

  @Override
  public @Nullable String getOrDefault(@Nullable Object key, @Nullable String fallback) {
    return containsKey(key) ? params.get(key) : fallback;
  }

  @Override
  public Set<Map.Entry<String, String>> entrySet() {
    all = true;
    return params.entrySet();
  }
}
