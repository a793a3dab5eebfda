package io.github.emberway.internal.admin;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.index.BuildStatus;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexJson;
import io.github.emberway.internal.index.IndexState;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Keeps the indexes of one embedded database. They are ready at once, and a TTL policy deletes
 * nothing. Thread-safe.
 */
public final class EmbeddedAdmin implements DatabaseAdmin, IndexAdmin {
  private final Consumer<String> save;
  private IndexState state = IndexState.EMPTY;
  private volatile boolean required;

  /** {@code saved} is the last text that {@code save} was given, or empty. */
  public EmbeddedAdmin(String saved, Consumer<String> save) {
    this.save = save;
    saved
        .lines()
        .map(IndexJson::read)
        .forEach(change -> state = state.after(change, BuildStatus.READY));
  }

  /** From now on, a query fails if no index serves it. */
  public void requireIndexes() {
    required = true;
  }

  @Override
  public boolean requiresIndexes() {
    return required;
  }

  @Override
  public IndexState knownIndexes() {
    return list();
  }

  @Override
  public Optional<IndexAdmin> indexAdmin() {
    return Optional.of(this);
  }

  @Override
  public synchronized IndexState list() {
    return state;
  }

  @Override
  public synchronized String start(IndexChange change, IndexState seen) {
    IndexState next = state.after(change, BuildStatus.READY);
    save.accept(
        Stream.<IndexChange>concat(
                next.indexes().keySet().stream().map(IndexChange.Create::new),
                next.fields().values().stream()
                    .map(field -> new IndexChange.SetField(field.setting(), true, true)))
            .map(IndexJson::write)
            .collect(joining("\n")));
    state = next;
    return "";
  }
}
