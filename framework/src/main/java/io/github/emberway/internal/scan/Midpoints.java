package io.github.emberway.internal.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds a document near the middle of a range of names, knowing only the names on its last page.
 *
 * <p>It probes with one-document queries: first for the earliest character at which the rest of the
 * range differs from the page, then for the middle of the characters in use there. That suits
 * random ids, counters, addresses and paths alike. A poor answer costs balance, never coverage.
 */
final class Midpoints {
  private static final String HIGHEST = Character.toString(Character.MAX_CODE_POINT);
  private static final List<String> ALPHABETS =
      List.of("0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz");

  private final RpcClient rpc;
  private final RunQueryRequest scan;
  private final String end;
  private final List<Document> page;
  private final String last;

  private Midpoints(RpcClient rpc, RunQueryRequest scan, List<Document> page) {
    Cursor endAt = scan.getStructuredQuery().getEndAt();
    this.rpc = rpc;
    this.scan = Queries.limit(Queries.select(scan, Set.of()), 1);
    this.end = endAt.getValuesCount() == 0 ? "" : endAt.getValues(0).getReferenceValue();
    this.page = page;
    this.last = page.get(page.size() - 1).getName();
  }

  /**
   * The name of a document after {@code page} and before the end of {@code scan}, or null if little
   * is left. {@code scan} comes from {@link Queries#between}.
   */
  static @Nullable String find(RpcClient rpc, RunQueryRequest scan, List<Document> page) {
    Midpoints search = new Midpoints(rpc, scan, page);
    String found = search.find();
    return found != null && NameOrder.isAlwaysBefore(search.last, found) ? found : null;
  }

  private @Nullable String find() {
    StructuredQuery.CollectionSelector from = scan.getStructuredQuery().getFrom(0);
    int fixed =
        scan.getParent().length()
            + 1
            + (from.getAllDescendants() ? 0 : from.getCollectionId().length() + 1);
    int low = Math.max(fixed, shared(last, end));
    int high = Math.min(shared(page.get(0).getName(), last), last.length() - 1);
    String next = null;
    int position = 0;
    // Random ids branch at their first character, so that is tried first.
    for (int at = low; low <= high; at = (low + high) / 2) {
      String found = probe(last.substring(0, at + 1) + HIGHEST);
      if (found == null) {
        low = at + 1;
      } else {
        next = found;
        position = shared(last, found);
        high = Math.min(at, position) - 1;
      }
    }
    return next == null || position >= next.length() ? next : middle(next, position, fixed);
  }

  private String middle(String next, int position, int fixed) {
    char limit =
        shared(next, end) == position && position < end.length()
            ? end.charAt(position)
            : Character.MAX_VALUE;
    List<Character> letters =
        alphabet(next, position, fixed).stream()
            .filter(c -> c > next.charAt(position) && c < limit)
            .toList();
    for (int count = letters.size(); count > 0; count = (count - 1) / 2) {
      String found = probe(next.substring(0, position) + letters.get((count - 1) / 2));
      if (found != null) {
        return found;
      }
    }
    return next;
  }

  /** The alphabets that the page's ids draw on from this position to the end of the id. */
  private SortedSet<Character> alphabet(String next, int position, int fixed) {
    SortedSet<Character> letters = new TreeSet<>();
    for (String name : List.of(next, last, page.get(0).getName())) {
      for (int i = Math.max(position, fixed);
          i < Math.min(name.length(), position + 4) && name.charAt(i) != '/';
          i++) {
        char c = name.charAt(i);
        ALPHABETS.stream()
            .filter(one -> one.indexOf(c) >= 0)
            .forEach(one -> letters.addAll(Lists.charactersOf(one)));
      }
    }
    return letters;
  }

  /** The first document after a made-up name, if that can be made a valid one. */
  private @Nullable String probe(String prefix) {
    String path = Names.relative(prefix);
    String after = rpc.name(Names.segments(path).size() % 2 == 0 ? path : path + "/0");
    try {
      Names.document(Names.relative(after));
    } catch (InvalidDataException e) {
      return null;
    }
    if (!UTF_8.newEncoder().canEncode(after)
        || (!end.isEmpty() && !NameOrder.isAlwaysBefore(after, end))) {
      return null;
    }
    Page found = rpc.all(Queries.between(scan, after, end));
    return found.documents().isEmpty() || found.last().getName().equals(end)
        ? null
        : found.last().getName();
  }

  private static int shared(String a, String b) {
    return Strings.commonPrefix(a, b).length();
  }
}
