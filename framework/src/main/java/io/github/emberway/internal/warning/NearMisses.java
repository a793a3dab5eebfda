package io.github.emberway.internal.warning;

import com.google.common.base.CharMatcher;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices a lookup that finds nothing, where a document has the same id or value in another case,
 * without spaces at its ends, or with other zeros at its start. Not thread-safe.
 */
final class NearMisses {
  private static final int PROBED = 8;
  private static final int MOST_PROBED_FIELDS = 3;
  private static final int MOST_KEPT = 10_000;

  /** As Firestore and Firebase Authentication make them. Nobody types those. */
  private static final Pattern RANDOM_ID = Pattern.compile("\\p{Alnum}{20}|\\p{Alnum}{28}");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  /** Most ids are stored in lower case, so the misses that are in another go first. */
  private final NavigableSet<String> unusual = new TreeSet<>(NameOrder.STANDARD);

  private final NavigableSet<String> plain = new TreeSet<>(NameOrder.STANDARD);

  /** By their values, queries that have found nothing, each as it would be in lower case. */
  private final NavigableMap<String, LookupQuery> lowered = new TreeMap<>();

  /** The first query that has found nothing for a text in lower case. */
  private @Nullable LookupQuery inLowerCase;

  /** The keys of those that have found nothing, as they would be in lower case. */
  private final Set<String> missedInLowerCase = new HashSet<>();

  /** Takes a query that has found nothing. */
  void add(LookupQuery query) {
    LookupQuery other =
        new LookupQuery(
            query.shape(),
            query.collection(),
            query.values().stream().map(NearMisses::lowered).toList(),
            query.anyOf().stream().map(NearMisses::lowered).distinct().toList());
    if (!other.equals(query)) {
      lowered.put(other.keys().get(0), other);
      if (lowered.size() > PROBED) {
        lowered.pollLastEntry();
      }
    }
    if (inLowerCase == null && !askedInLowerCase(query).isEmpty()) {
      inLowerCase = query;
    }
    if (inLowerCase != null && missedInLowerCase.size() < MOST_KEPT) {
      missedInLowerCase.addAll(other.keys());
    }
  }

  private static List<FieldName> askedInLowerCase(LookupQuery query) {
    return IntStream.range(0, query.values().size())
        .filter(i -> isInLowerCase(query.values().get(i)))
        .mapToObj(query.shape().match()::get)
        .limit(MOST_PROBED_FIELDS)
        .toList();
  }

  private static boolean isInLowerCase(Value value) {
    String text = value.getStringValue();
    return !text.isEmpty() && text.equals(text.toLowerCase(Locale.ROOT));
  }

  Optional<String> aboutMatches(WarningReads probe) {
    return aboutWhatIsAskedFor(probe)
        .or(
            () ->
                Optional.ofNullable(inLowerCase).flatMap(query -> aboutWhatIsStored(query, probe)));
  }

  private Optional<String> aboutWhatIsStored(LookupQuery query, WarningReads probe) {
    Selection.Matching searched =
        new Selection.Matching(Queries.collection(query.collection()), List.of());
    return askedInLowerCase(query).stream()
        .flatMap(field -> MixedTypes.withCapitals(searched, field, probe).stream())
        .filter(
            found ->
                query
                    .shape()
                    .keyOf(
                        found.getName(),
                        Values.fields(
                            Values.mapLeaves(
                                Values.map(found.getFieldsMap()), NearMisses::lowered)))
                    .filter(missedInLowerCase::contains)
                    .isPresent())
        .findFirst()
        .map(
            found ->
                "Its lookup `"
                    + query.shape().name()
                    + "` asks for texts in lower case, and misses documents such as "
                    + Names.relative(found.getName())
                    + ", whose text has capitals. Lower the stored ones in an earlier step.");
  }

  private Optional<String> aboutWhatIsAskedFor(WarningReads probe) {
    return lowered.values().stream()
        .flatMap(
            query ->
                probe.first(1, query.requests().get(0)).orElse(List.of()).stream()
                    .map(
                        found ->
                            "Its lookup `"
                                + query.shape().name()
                                + "` misses documents such as "
                                + Names.relative(found.getName())
                                + ", whose text differs only in its case or in spaces at its ends."
                                + " Use lower() and trim()."))
        .findFirst();
  }

  private static Value lowered(Value value) {
    return value.hasStringValue() && !RANDOM_ID.matcher(value.getStringValue()).matches()
        ? Values.of(trimmed(value.getStringValue()).toLowerCase(Locale.ROOT))
        : value;
  }

  /** Takes the full name of a document that was looked up, and is absent. */
  void add(String name) {
    String id = Names.id(name);
    if (!RANDOM_ID.matcher(id).matches() && !spellings(name).isEmpty()) {
      NavigableSet<String> kept = id.equals(trimmed(id).toLowerCase(Locale.ROOT)) ? plain : unusual;
      if (kept.add(name) && kept.size() > PROBED) {
        kept.pollLast();
      }
    }
  }

  /** A step that asks for the lower-case id of one of its {@code own} is there to correct that. */
  Optional<String> aboutIds(Selection own, WarningReads probe) {
    List<String> missed = Stream.concat(unusual.stream(), plain.stream()).limit(PROBED).toList();
    Set<String> found =
        probe.existing(
            missed.stream().flatMap(name -> spellings(name).stream()).distinct().toList());
    return missed.stream()
        .flatMap(
            name ->
                spellings(name).stream()
                    .filter(
                        other ->
                            found.contains(other) && !(own.reaches(other) && plain.contains(name)))
                    .map(
                        other ->
                            "A lookup finds no "
                                + Text.quote(Names.relative(name))
                                + ", although there is a "
                                + Text.quote(Names.relative(other))
                                + (NUMBER.matcher(Names.id(name)).matches()
                                    ? ". Ids are texts, so the zeros at their start count."
                                    : ". Ids differ by their case and their spaces, so use lower(),"
                                        + " upper() or trim().")))
        .findFirst();
  }

  private static List<String> spellings(String name) {
    String id = trimmed(Names.id(name));
    String lower = id.toLowerCase(Locale.ROOT);
    return Stream.concat(Stream.of(id, lower, id.toUpperCase(Locale.ROOT)), withOtherZeros(id))
        .filter(other -> !other.isEmpty() && !other.equals(Names.id(name)))
        .distinct()
        .map(other -> Names.parent(name) + "/" + other)
        .toList();
  }

  /** A spreadsheet takes the zeros off the front of a number. */
  private static Stream<String> withOtherZeros(String id) {
    return NUMBER.matcher(id).matches()
        ? Stream.of(CharMatcher.is('0').trimLeadingFrom(id), "0" + id, "00" + id, "000" + id)
        : Stream.empty();
  }

  private static String trimmed(String id) {
    return CharMatcher.whitespace().trimFrom(id);
  }
}
