package io.github.emberway.internal.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.common.collect.Streams;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.RootReference;
import org.jspecify.annotations.Nullable;

/** One of a store's maps, as it was at one moment. */
public interface Entries {
  byte @Nullable [] get(String key);

  /** In order, with both ends. */
  Stream<Map.Entry<String, byte[]>> between(String from, String to);

  static Entries frozen(MVMap<String, byte[]> map) {
    RootReference<String, byte[]> root = map.flushAndGetRoot();
    return new Entries() {
      @Override
      public byte @Nullable [] get(String key) {
        return map.get(root.root, key);
      }

      @Override
      public Stream<Map.Entry<String, byte[]>> between(String from, String to) {
        org.h2.mvstore.Cursor<String, byte[]> cursor = map.cursor(root, from, to, false);
        return Streams.stream(cursor).map(key -> Map.entry(key, cursor.getValue()));
      }
    };
  }

  /** Those of these entries whose keys {@code others} have too. It goes through the others. */
  default Entries within(Entries others) {
    Entries all = this;
    return new Entries() {
      @Override
      public byte @Nullable [] get(String key) {
        return others.get(key) == null ? null : all.get(key);
      }

      @Override
      public Stream<Map.Entry<String, byte[]>> between(String from, String to) {
        return others
            .between(from, to)
            .map(Map.Entry::getKey)
            .mapMulti(
                (key, found) ->
                    Optional.ofNullable(all.get(key))
                        .ifPresent(entry -> found.accept(Map.entry(key, entry))));
      }
    };
  }

  /** These entries and those {@code beneath}, of which a key that both have is taken from here. */
  default Entries over(Entries beneath) {
    Entries top = this;
    return new Entries() {
      @Override
      public byte @Nullable [] get(String key) {
        byte[] entry = top.get(key);
        return entry != null ? entry : beneath.get(key);
      }

      @Override
      public Stream<Map.Entry<String, byte[]>> between(String from, String to) {
        PeekingIterator<Map.Entry<String, byte[]>> upper =
            Iterators.peekingIterator(top.between(from, to).iterator());
        PeekingIterator<Map.Entry<String, byte[]>> lower =
            Iterators.peekingIterator(beneath.between(from, to).iterator());
        return Streams.stream(
            new AbstractIterator<Map.Entry<String, byte[]>>() {
              @Override
              protected Map.@Nullable Entry<String, byte[]> computeNext() {
                if (!upper.hasNext() || !lower.hasNext()) {
                  return upper.hasNext()
                      ? upper.next()
                      : lower.hasNext() ? lower.next() : endOfData();
                }
                int order =
                    requireNonNull(upper.peek())
                        .getKey()
                        .compareTo(requireNonNull(lower.peek()).getKey());
                if (order == 0) {
                  lower.next();
                }
                return order <= 0 ? upper.next() : lower.next();
              }
            });
      }
    };
  }
}
