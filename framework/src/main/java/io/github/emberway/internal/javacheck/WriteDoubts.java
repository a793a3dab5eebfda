package io.github.emberway.internal.javacheck;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.loss.UnreadValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices what a migrator's code does to a document without an error, and probably did not mean.
 * Thread-safe.
 */
public final class WriteDoubts {
  private static final int MOST_PROBED = 100;

  /** There is one for each field, and names can be data. */
  private static final int MOST_SUSPICIONS = 5;

  private static final Doubts.Place NUMBERS = new Doubts.Place(null, "numbers");

  /**
   * In the parts of a path with slashes between them, an address that ends in a part of its own.
   */
  private static final Pattern SPLIT_ADDRESS = Pattern.compile("\\w@[\\w-]++/[a-z]{2,}+(/|$)");

  private final Doubts doubts = new Doubts();
  private final DocumentDoubts faults = new DocumentDoubts(doubts);
  private final ComputedValues computed = new ComputedValues(faults);
  private final PojoDoubts pojos = new PojoDoubts(faults);
  private final TransformDoubts transforms = new TransformDoubts(faults);
  private final SameResult sameResult = new SameResult(doubts);
  private final AtomicInteger probed = new AtomicInteger();

  private final CodeReads reads;
  private volatile boolean asksForAllData;

  /** What it sees the code write also goes to {@code reads}. */
  public WriteDoubts(CodeReads reads) {
    this.reads = reads;
  }

  public List<Doubts.Doubt> all() {
    Map<Boolean, List<Doubts.Doubt>> byCertainty =
        doubts.all().stream().collect(Collectors.partitioningBy(Doubts.Doubt::certain));
    return Stream.concat(
            byCertainty.getOrDefault(true, List.of()).stream(),
            byCertainty.getOrDefault(false, List.of()).stream().limit(MOST_SUSPICIONS))
        .toList();
  }

  /**
   * The fields for a snapshot that shows the code {@code shown}, which may be a part. {@code
   * onName} hears of each one that the code asks for.
   */
  public Map<String, Value> watching(Document whole, Document shown, Consumer<String> onName) {
    return new WatchedFields(
        whole,
        shown.getFieldsMap(),
        doubts,
        () -> {
          reads.readAll();
          asksForAllData = whole.equals(shown);
        },
        onName);
  }

  /**
   * Takes an update. The paths of one that is not computed are checked with those of every step.
   */
  public void see(Document document, JavaWrite write, boolean isComputed) {
    reads.wrote(write.encoded());
    seeFields(document, write.encoded(), isComputed);
    transforms.see(document, write);
    if (seeValues(document, write.data())) {
      pojos.seeDigits(document, write.encoded());
      pojos.seePadding(document, write.encoded(), write.isAPojo());
    }
    if (isComputed) {
      computed.see(document, write.encoded());
    }
    if (isComputed && !doubts.isCertain(WatchedFields.CUT) && doubts.isWorthALook(NUMBERS)) {
      seeFractions(document, write.encoded());
    }
    if (isComputed && asksForAllData && write.data() instanceof HashMap<?, ?> map) {
      seeKeysTakenOut(document, map, write.encoded());
    } else if (isComputed) {
      seeMergedMaps(document, write.encoded());
    }
    if (write.isAPojo()) {
      pojos.seePojo(document, write.encoded(), isComputed);
    }
  }

  private void seeFields(Document document, Write update, boolean isComputed) {
    for (String path : update.getUpdateMask().getFieldPathsList()) {
      FieldName name = FieldName.parse(path);
      reads.wrote(name);
      doubts.clear(WatchedFields.spellingOf(name.segments().get(0)));
      Value old = Fields.get(document, name);
      Value value = Fields.get(update.getUpdate(), name);
      if (old != null
          && value != null
          && !value.hasArrayValue()
          && UnreadValues.losesKeys(old, value)
          && bringsNewValuesOnly(old, value)) {
        faults.raise(
            "keys",
            document,
            "The update replaces the whole map " + name + ", whose other keys are lost",
            "To set one key, write " + name + ".KEY.");
      }
      if (isComputed
          && old != null
          && value != null
          && value.hasNullValue()
          && !Values.isNothing(old)) {
        faults.raise(
            "null",
            document,
            "The function puts null in place of a value of " + name,
            "Leave the key out where there is no new value.");
      }
      if (old == null) {
        seeNewName(document, name, isComputed);
      } else if (isComputed && value != null && (!asksForAllData || reads.isReadByName(name))) {
        computed.seeCopy(document, name, value);
        if (reads.isReadByName(name)) {
          sameResult.see(document, name, old, value);
        }
      }
    }
  }

  private void seeNewName(Document document, FieldName name, boolean isComputed) {
    String last = name.segments().get(name.segments().size() - 1);
    if (last.contains(".") && document.containsFields(last.substring(0, last.indexOf('.')))) {
      faults.raise(
          "name",
          document,
          "It makes a field whose name is "
              + name
              + ", beside the map that this reads as a path into",
          "`set` takes names, and `update` takes paths.");
    }
    if (SPLIT_ADDRESS.matcher(String.join("/", name.segments())).find()) {
      faults.raise(
          "address",
          document,
          "The update takes the dots of an email address for a path, and makes nested maps of it",
          "Use a FieldPath for such a key.");
    } else if (isComputed && name.segments().size() > 1 && splitsAText(name, document)) {
      faults.raise(
          "address",
          document,
          "The update takes the dots of a stored text for a path, and makes nested maps of it",
          "Use a FieldPath for such a key.");
    }
    if (isComputed
        && name.segments().size() > 1
        && document.containsFields(String.join(".", name.segments()))) {
      faults.raise(
          "dot",
          document,
          "The update takes a key with a dot for a path, and the document has a field of that"
              + " very name",
          "Use a FieldPath for such a key.");
    }
  }

  private static boolean splitsAText(FieldName name, Document document) {
    String path = "." + String.join(".", name.segments()) + ".";
    Predicate<String> isInIt =
        text ->
            text.indexOf('.') > 0
                && path.contains("." + text + ".")
                && !name.segments().contains(text);
    Value map = Fields.get(document, name.top());
    return isInIt.test(Names.id(document.getName()))
        || (map != null && Values.fields(map).keySet().stream().anyMatch(isInIt))
        || Values.anyLeaf(
            document.getFieldsMap().values(), one -> isInIt.test(one.getStringValue()));
  }

  private void seeFractions(Document document, Write write) {
    CutFractions.find(document, write)
        .ifPresent(
            field ->
                faults.raise(
                    WatchedFields.CUT.subject(),
                    document,
                    "The function seems to cut a number in "
                        + field
                        + ", as when 19.99 becomes 1900 or 1998",
                    "Read it as a double, multiply, and then call Math.round."));
  }

  private void seeKeysTakenOut(Document document, Map<?, ?> data, Write update) {
    TakenOutKeys.find(document, data, update)
        .ifPresent(
            field ->
                faults.raise(
                    "out",
                    document,
                    "The function returns the document's data without "
                        + field
                        + ", and that field stays",
                    "To delete it, give it the value FieldValue.delete()."));
  }

  private void seeMergedMaps(Document document, Write update) {
    TakenOutKeys.leftInAMerge(document, update, reads::isReadByName)
        .ifPresent(
            map ->
                faults.raise(
                    "out",
                    document,
                    "The function seems to remove or rename a key of "
                        + map
                        + ", and the old key stays",
                    "To delete it, give it the value FieldValue.delete()."));
  }

  /** Returns whether it has met a POJO or a Date, whose types may have cut a stored value. */
  private boolean seeValues(Document document, @Nullable Object data) {
    boolean narrow = false;
    if (data instanceof Map<?, ?> map) {
      narrow = seeValues(document, map.values());
    } else if (data instanceof Collection<?> all) {
      for (Object one : all) {
        narrow |= seeValues(document, one);
      }
    } else if (data instanceof BigDecimal) {
      faults.raise(
          "decimal",
          document,
          "It stores a BigDecimal, which the SDK writes as a text",
          "Call doubleValue(), or toString() if a text is meant.");
    } else if (data instanceof Float single
        && Double.compare(single, Double.parseDouble(single.toString())) != 0) {
      faults.raise(
          "float",
          document,
          "It stores a float, which gains digits as 0.1f does in 0.10000000149011612",
          "Use a double.");
    } else if (data instanceof UUID || (data instanceof CharSequence && !isPlain(data))) {
      faults.raise(
          "getters",
          document,
          "It stores a "
              + data.getClass().getSimpleName()
              + ", which the SDK writes as a map of its getters",
          "Call toString().");
    } else {
      narrow = !isPlain(data);
    }
    return narrow;
  }

  /** The SDK's own types hold all that Firestore stores. */
  private static boolean isPlain(@Nullable Object data) {
    return data == null
        || data instanceof String
        || data instanceof Number
        || data instanceof Boolean
        || data instanceof Enum
        || data.getClass().getName().startsWith("com.google.");
  }

  /**
   * Puts the same test to the first few documents as a whole. {@code passed} is what it gave with
   * the selected fields.
   */
  public void seeSelection(Document document, boolean passed, BooleanSupplier passesInFull) {
    if (probed.get() < MOST_PROBED
        && probed.getAndIncrement() < MOST_PROBED
        && passed != passesInFull.getAsBoolean()) {
      faults.raise(
          WatchedFields.NOT_SELECTED.subject(),
          document,
          "The predicate goes by a field that the query's `select` leaves out, or gives another"
              + " answer when it is called again",
          "Select that field too, and keep no state in a predicate.");
    }
  }

  /** Unlike a map that the code has read, and has taken a key out of or renamed one in. */
  private static boolean bringsNewValuesOnly(Value old, Value value) {
    MapDifference<String, Value> difference =
        Maps.difference(Values.fields(old), Values.fields(value));
    return difference.entriesInCommon().isEmpty()
        && !Values.fields(value).values().containsAll(difference.entriesOnlyOnLeft().values());
  }
}
