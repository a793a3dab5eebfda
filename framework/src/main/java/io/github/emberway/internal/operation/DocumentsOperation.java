package io.github.emberway.internal.operation;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** {@code documents}: merges given documents in. It is its own source. */
public final class DocumentsOperation implements Operation {
  private final Map<PathTemplate, Literal> documents;
  private final Map<Environment, Map<String, PathTemplate>> byName = new ConcurrentHashMap<>();

  DocumentsOperation(Arguments arguments) {
    this.documents = arguments.documents();
  }

  /** The full names of the documents, in order. Two paths may not name the same one. */
  public List<String> names(Environment environment) {
    return List.copyOf(index(environment).keySet());
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    PathTemplate path = requireNonNull(index(scope.environment()).get(draft.read().getName()));
    Value data = requireNonNull(documents.get(path)).in(scope.environment());
    Values.fields(data)
        .forEach(
            (key, value) -> {
              if (key.contains("/") && Values.isMap(value)) {
                scope.doubt(
                    path.where(),
                    "a path as a key",
                    document ->
                        key
                            + " is indented under "
                            + document
                            + ", and so is a field. For a subcollection, give the whole path as"
                            + " another key of `documents`.");
              }
            });
    return SetOperation.merge(draft, data, path.where(), scope);
  }

  @Override
  public @Nullable Collection<FieldName> fields() {
    return null;
  }

  private Map<String, PathTemplate> index(Environment environment) {
    return byName.computeIfAbsent(
        environment,
        key -> {
          Map<String, PathTemplate> index = new TreeMap<>();
          for (PathTemplate path : documents.keySet()) {
            if (index.put(key.name(path.resolve(key.params()::get)), path) != null) {
              throw new InvalidDataException(
                  path.text() + " names the same document as another path of this step");
            }
          }
          return index;
        });
  }
}
