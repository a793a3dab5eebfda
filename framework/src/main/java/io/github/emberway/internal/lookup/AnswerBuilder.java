package io.github.emberway.internal.lookup;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out the answer to a lookup's query from its documents. They may come in any order. */
public final class AnswerBuilder {
  public static final int MOST_DOCUMENTS = 1_000;
  private static final long MOST_BYTES = 16 << 20;

  private final LookupQuery.Shape shape;
  private final QueryRules rules;
  private final Comparator<Document> order;
  private final List<Document> documents = new ArrayList<>();
  private long size;
  private long bytes;
  private @Nullable String failure;
  private String failsAt = "";

  /** Exact, so that the order of the documents cannot change it. */
  private BigDecimal sum = BigDecimal.ZERO;

  private double notFinite;
  private boolean anyDouble;
  private boolean anyNumber;

  public AnswerBuilder(LookupQuery.Shape shape, Comparator<String> names) {
    this.shape = shape;
    this.rules =
        new QueryRules(StructuredQuery.newBuilder().addAllOrderBy(shape.order()).build(), names);
    this.order = Comparator.comparing(rules::position, rules::compare);
  }

  /** Takes a document that matches, and returns false once the answer is a failure. */
  public boolean add(Document document) {
    if (rules.admits(document)) {
      size++;
      if (shape.summed() != null) {
        addUp(shape.summed(), document);
      } else if (shape.get() != LookupQuery.Get.COUNT) {
        keep(document);
      }
    }
    return failure == null;
  }

  public LookupQuery.Answer build() {
    if (failure == null && !anyDouble && sum.toBigInteger().bitLength() >= Long.SIZE) {
      failure = "gives a sum that does not fit a 64-bit integer";
    }
    if (failure != null) {
      return failure();
    }
    Value number =
        shape.summed() == null
            ? Values.of(size)
            : anyDouble ? Values.of(sum.doubleValue() + notFinite) : Values.of(sum.longValue());
    return new LookupQuery.Answer(
        number, documents.stream().sorted(order).toList(), size, anyNumber, null);
  }

  /** For after {@link #add} has returned false. */
  public LookupQuery.Answer failure() {
    return LookupQuery.Answer.failed(requireNonNull(failure), failsAt);
  }

  /** Firestore's own sum would pass over a number that is stored as text, and say nothing. */
  private void addUp(FieldName field, Document document) {
    Value value = Objects.requireNonNullElse(Fields.get(document, field), Values.NULL);
    anyDouble |= value.hasDoubleValue();
    anyNumber |= Values.isNumber(value);
    if (!Values.isNumber(value) && !value.hasNullValue()) {
      failure =
          "cannot add up "
              + field
              + ", which is "
              + Values.kind(value)
              + " in a document that it finds";
      failsAt = " (that is " + Names.relative(document.getName()) + ")";
    } else if (!Double.isFinite(value.getDoubleValue())) {
      notFinite += value.getDoubleValue();
    } else {
      sum =
          sum.add(
              value.hasDoubleValue()
                  ? new BigDecimal(value.getDoubleValue())
                  : BigDecimal.valueOf(value.getIntegerValue()));
    }
  }

  private void keep(Document document) {
    if (shape.get() == LookupQuery.Get.FIRST && !documents.isEmpty()) {
      documents.set(0, Comparators.min(documents.get(0), document, order));
      return;
    }
    documents.add(document);
    bytes += document.getSerializedSize();
    if (size > MOST_DOCUMENTS || bytes > MOST_BYTES) {
      failure =
          "finds more than 1,000 documents, or more than 16 MiB; match fewer, or get a count or a"
              + " sum";
    }
  }
}
