package io.github.emberway.internal.operation;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StorageSize;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.OnConflict;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code write}: makes other documents from this one, in the same commit. */
final class WriteOperation implements Operation {
  private static final String TOO_MUCH =
      "it and all that it writes must land in one commit, which can have at most 10 MiB; write less"
          + " from it, or use several steps";

  private final @Nullable Expression forEach;
  private final Expression path;
  private final @Nullable Expression data;
  private final @Nullable DeriveOperation dataByField;
  private final List<Expression> expressions;
  private final OnConflict onConflict;
  private final String where;

  WriteOperation(Arguments arguments) {
    Arguments.Parts parts =
        arguments.parts("{path: \"'handles/' + doc.handle\", data: {user: id}}");
    parts.allowOnly(List.of("forEach", "path", "data"));
    boolean loops = parts.has("forEach");
    this.where = arguments.where().toString();
    this.forEach = loops ? parts.get("forEach", false).value() : null;
    this.path = parts.get("path", loops).path();
    Arguments content = parts.get("data", loops);
    this.dataByField = content.isMapping() ? new DeriveOperation(content) : null;
    this.data = content.isMapping() ? null : content.value();
    this.onConflict = arguments.onConflict();
    this.expressions = parts.expressions();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Map<String, Draft.Copy> copies = new LinkedHashMap<>();
    draft.copies().forEach(copy -> copies.put(copy.name(), copy));
    if (forEach == null) {
      add(copies, draft, scope);
      return draft.withCopies(List.copyOf(copies.values()));
    }
    long bytes = 0;
    List<Element> elements =
        DocumentFailure.blame(forEach.where(), () -> "write from", () -> elements(forEach, scope));
    if (Element.areFlagsOfWhichOneIsFalse(elements) && readsOnlyTheKeys(forEach)) {
      scope.doubt(
          forEach.where(),
          "flags",
          source ->
              "`forEach` takes the keys of a map of flags, and also those that are false, such as"
                  + " in "
                  + source
                  + ". Give it m.filter(k, m[k]), and use `item` for `key`.");
    }
    for (Element element : elements) {
      try {
        bytes += add(copies, draft, scope.atElement(element.key(), element.item()));
      } catch (DocumentFailure failure) {
        throw failure.withDetail(element.place("forEach"));
      }
      if (bytes > Limits.MAX_COMMIT_BYTES) {
        throw failure(TOO_MUCH, "");
      }
    }
    return draft.withCopies(List.copyOf(copies.values()));
  }

  @Override
  public Collection<FieldName> fields() {
    return List.of();
  }

  @Override
  public List<Expression> expressions() {
    return expressions;
  }

  @Override
  public boolean wroteAll(FieldName field, Draft before, Draft after, Scope scope) {
    if (forEach == null) {
      return Operation.super.wroteAll(field, before, after, scope);
    }
    int written = after.copies().size() - before.copies().size();
    if (field.equals(FieldName.WHOLE) && written == 0) {
      return false;
    }
    Value source =
        !field.equals(FieldName.WHOLE) && forEach.usage().inside("doc").contains(field)
            ? Fields.get(before.fields(), field)
            : null;
    long given =
        source == null
            ? 0
            : Values.fields(source).size()
                + Values.elements(source).stream()
                    .filter(one -> !Values.isNothing(one))
                    .distinct()
                    .count();
    if (given > 0 && written == given) {
      return true;
    }
    List<Element> elements = elements(forEach, scope);
    return elements.size() >= given
        && (elements.size() == written
            || elements.stream()
                .allMatch(
                    element -> path.value(scope.atElement(element.key(), element.item())) != null));
  }

  /** Where `forEach` is just a field, only what the other expressions take of its elements. */
  @Override
  public Stream<FieldName> carries(String variable) {
    if (forEach == null
        || forEach.usage().paths().size() != 1
        || !Collections.disjoint(forEach.tokens(), List.of("(", "[", "{"))) {
      return Operation.super.carries(variable);
    }
    FieldName source = forEach.usage().paths().iterator().next();
    return expressions.stream()
        .filter(one -> !one.equals(forEach))
        .flatMap(
            one ->
                Stream.concat(
                    one.usage().taken(variable).stream(),
                    one.usage().taken("item").stream().map(source::resolve)));
  }

  @Override
  public Stream<FieldName> takesApart() {
    return Stream.concat(
        Operation.super.takesApart(),
        Stream.ofNullable(forEach).flatMap(all -> all.usage().paths().stream()));
  }

  @Override
  public Set<FieldName> needs() {
    return expressions.stream()
        .flatMap(expression -> expression.usage().paths().stream())
        .collect(Collectors.toSet());
  }

  @Override
  public Optional<Expression> target() {
    return Optional.of(path);
  }

  private boolean readsOnlyTheKeys(Expression all) {
    return expressions.stream()
        .filter(one -> !one.equals(all))
        .noneMatch(
            one ->
                one.usage().variables().contains("item")
                    || !Collections.disjoint(one.usage().inside("doc"), all.usage().inside("doc")));
  }

  /** Returns the size of what it has added. */
  private long add(Map<String, Draft.Copy> copies, Draft draft, Scope scope) {
    String name =
        DocumentFailure.blame(
            path.where(),
            () -> "find the target of",
            () -> {
              Value value = path.value(scope);
              return value == null ? "" : Expression.documentName(value, scope.environment());
            });
    if (name.isEmpty()) {
      return 0;
    }
    if (copies.containsKey(name) && onConflict == OnConflict.KEEP) {
      doubtIfItDiffers(requireNonNull(copies.get(name)), draft, scope);
      return 0;
    }
    if (name.equals(draft.read().getName())) {
      throw failure(
          "the path is its own; `write` makes other documents, and `derive` changes this one", "");
    }
    if (copies.containsKey(name)) {
      throw failure(
          "it writes two documents to one path, and onConflict is not `keep`",
          " (the path is " + Names.relative(name) + ")");
    }
    Map<String, Value> fields = content(draft, scope);
    if (Values.of(Names.relative(name)).equals(fields.get("path"))
        && Values.of(Names.id(name)).equals(fields.get("id"))
        && Values.isMap(fields.getOrDefault("doc", Values.NULL))
        && dataByField == null) {
      throw failure(
          "`data` holds what a lookup by query gives, {id, path, doc}, in place of that document's"
              + " fields; add `.doc` to the lookup's name",
          "");
    }
    copies.put(name, new Draft.Copy(name, fields, onConflict, Draft.Copy.Kind.WRITTEN, where));
    return forEach == null ? 0 : StorageSize.ofDocument(name, fields);
  }

  private void doubtIfItDiffers(Draft.Copy first, Draft draft, Scope scope) {
    try {
      if (content(draft, scope).equals(first.fields())) {
        return;
      }
    } catch (DocumentFailure e) {
      // Under `keep`, it is no error that the loser's data cannot be made.
    }
    scope.doubt(
        path.where(),
        "keep",
        source ->
            "two writes of one document have the same path and other data, such as "
                + Names.relative(first.name())
                + ". With `keep`, only the first is stored.");
  }

  private Map<String, Value> content(Draft draft, Scope scope) {
    if (data == null) {
      return requireNonNull(dataByField).apply(draft.withFields(Map.of()), scope).fields();
    }
    return DocumentFailure.blame(
        data.where(),
        () -> "write from",
        () -> {
          Value value = data.value(scope);
          if (value == null || !Values.isMap(value)) {
            throw new InvalidDataException(
                "`data` gives "
                    + (value == null ? "no value" : Values.kind(value))
                    + ", and not a map");
          }
          return Values.fields(value);
        });
  }

  /** A field that is missing within an element is an error, or the other elements would be lost. */
  private static List<Element> elements(Expression forEach, Scope scope) {
    Value all;
    try {
      all = forEach.value(scope);
    } catch (InvalidDataException e) {
      if (!findsNothing(forEach, scope)) {
        throw e;
      }
      return List.of();
    }
    List<Element> elements = Element.of(all, "what `forEach` gives");
    Element.noteListOrMap(elements, forEach.where(), scope.doubts());
    return elements;
  }

  /** Whether it reads fields, and each of them is absent or null. */
  private static boolean findsNothing(Expression expression, Scope scope) {
    List<Boolean> absent = new ArrayList<>();
    for (String variable : expression.usage().variables()) {
      if (variable.equals("doc") || expression.declares(variable)) {
        Value whole =
            variable.equals("doc") ? Values.map(scope.fields()) : scope.variables().apply(variable);
        for (FieldName field : expression.usage().inside(variable)) {
          Value value = whole;
          for (String part : field.segments()) {
            value =
                Values.isMap(value) ? Values.fields(value).getOrDefault(part, Values.NULL) : value;
          }
          absent.add(value.hasNullValue());
        }
      }
    }
    return !absent.isEmpty() && !absent.contains(false);
  }

  private DocumentFailure failure(String clause, String detail) {
    return new DocumentFailure(where, "write from", clause, detail, null);
  }
}
