package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.index.FieldSetting;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Optional;

/** Notices a TTL policy that will not expire a collection's documents. */
public final class TtlWarning {
  private static final int SAMPLED = 20;

  private TtlWarning() {}

  /** Looks at the group's first documents. Asked last, since a later step may convert the field. */
  public static Optional<String> about(FieldSetting policy, WarningReads probe) {
    FieldName field = FieldName.parse(policy.path());
    List<Document> first =
        probe.stored().admin().isEnterprise()
            ? List.of()
            : probe
                .first(SAMPLED, Queries.group(probe.rpc().root(), policy.collectionId()))
                .orElse(List.of());
    String opening = "The TTL policy on " + policy.label() + " expires only timestamps, and ";
    for (Document document : first) {
      Value value = Fields.get(document, field);
      if (value != null
          && (value.hasStringValue() || Values.isNumber(value))
          && !Values.isNothing(value)) {
        return Optional.of(
            opening
                + "in "
                + Names.relative(document.getName())
                + " that field is "
                + Values.kind(value)
                + ". Convert it with timestampFromMillis or parseTime.");
      }
    }
    return first.stream().anyMatch(document -> Fields.get(document, field) != null)
        ? Optional.empty()
        : first.stream()
            .flatMap(document -> document.getFieldsMap().keySet().stream())
            .filter(
                name ->
                    Spelling.isSameWord(name, policy.path())
                        || Spelling.isSlip(name, policy.path()))
            .sorted()
            .findFirst()
            .map(
                name ->
                    opening + "the first documents lack that field. Did you mean " + name + "?");
  }
}
