package io.github.emberway.internal.value;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Value.ValueTypeCase;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Typed access to a document that Emberway stored. Opening one checks its format number. */
public final class StoredFields {
  /** The newest format that this version reads, and the one that it writes. */
  public static final long FORMAT = 1;

  private final Document document;

  private StoredFields(Document document) {
    this.document = document;
  }

  public static StoredFields open(Document document) {
    Value format = document.getFieldsMap().get("format");

    if (format == null || !format.hasIntegerValue()) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          path(document)
              + " was not written by Emberway: it has no format number. Move it away, or set"
              + " historyCollection to a collection that nothing else uses.");
    }
    if (format.getIntegerValue() > FORMAT) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          path(document)
              + " has format "
              + format.getIntegerValue()
              + ", and this Emberway reads up to format "
              + FORMAT
              + ". Upgrade Emberway.");
    }
    return new StoredFields(document);
  }

  /** The fields of a new document, to which the caller adds its own. */
  public static Map<String, Value> newFields() {
    return new LinkedHashMap<>(Map.of("format", Values.of(FORMAT)));
  }

  public Document document() {
    return document;
  }

  public String text(String field) {
    return get(field, ValueTypeCase.STRING_VALUE).getStringValue();
  }

  public @Nullable String optionalText(String field) {
    return isSet(field) ? text(field) : null;
  }

  public long number(String field) {
    return get(field, ValueTypeCase.INTEGER_VALUE).getIntegerValue();
  }

  public boolean flag(String field) {
    return get(field, ValueTypeCase.BOOLEAN_VALUE).getBooleanValue();
  }

  public Instant time(String field) {
    return Values.instant(get(field, ValueTypeCase.TIMESTAMP_VALUE).getTimestampValue());
  }

  public ByteString bytes(String field) {
    return get(field, ValueTypeCase.BYTES_VALUE).getBytesValue();
  }

  public List<Value> list(String field) {
    return Values.elements(get(field, ValueTypeCase.ARRAY_VALUE));
  }

  /** Empty if the field is not set. */
  public List<String> optionalTexts(String field) {
    return isSet(field) ? list(field).stream().map(Value::getStringValue).toList() : List.of();
  }

  /** Reads a text field with a parser that throws {@link IllegalArgumentException} at bad text. */
  public <T> T parsed(String field, Function<String, T> parser) {
    try {
      return parser.apply(text(field));
    } catch (IllegalArgumentException e) {
      throw damaged(field);
    }
  }

  public boolean isSet(String field) {
    return !document.getFieldsOrDefault(field, Values.NULL).hasNullValue();
  }

  private static String path(Document document) {
    return Text.safe(Names.relative(document.getName()));
  }

  private Value get(String field, ValueTypeCase type) {
    Value value = document.getFieldsOrDefault(field, Values.NULL);
    if (value.getValueTypeCase() != type) {
      throw damaged(field);
    }
    return value;
  }

  private EmberwayException damaged(String field) {
    return new EmberwayException(
        ErrorCode.UNREADABLE_HISTORY,
        path(document)
            + " is damaged: its field `"
            + field
            + "` is not what Emberway wrote. Put the field back as it was.");
  }
}
