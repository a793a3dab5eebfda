package io.github.emberway.internal.migration;

import com.google.common.collect.Sets;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.session.ParamDoubts;
import io.github.emberway.internal.text.Text;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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

  /** What a YAML file is told before it starts, and what it would be refused for. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (String name : new TreeSet<>(Sets.difference(needed, params.keySet()))) {
      warnings.add(
          "It asks for the param "
              + Text.quote(name)
              + ", which this run does not have, and gets null. If it is optional, use"
              + " getOrDefault.");
    }
    if (!all) {
      warnings.addAll(ParamDoubts.of("It", Sets.union(read, needed), params));
    }
    return warnings;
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
