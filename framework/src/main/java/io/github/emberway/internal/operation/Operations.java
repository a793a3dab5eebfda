package io.github.emberway.internal.operation;

import java.util.List;
import java.util.function.Function;

/** The one list of operations. */
public final class Operations {
  /**
   * An operation's entry.
   *
   * @param options the keys that may stand beside it
   */
  public record Kind(String name, List<String> options, Function<Arguments, Operation> read) {}

  private static final List<String> ON_CONFLICT = List.of("onConflict");

  public static final List<Kind> ALL =
      List.of(
          new Kind("update", List.of(), UpdateOperation::new),
          new Kind("defaults", List.of(), DefaultsOperation::new),
          new Kind("set", List.of("merge"), SetOperation::new),
          new Kind("rename", ON_CONFLICT, RenameOperation::new),
          new Kind("derive", List.of(), DeriveOperation::new),
          new Kind("remove", List.of(), RemoveOperation::new),
          new Kind("delete", List.of(), DeleteOperation::new),
          new Kind("copyTo", ON_CONFLICT, CopyToOperation::new),
          new Kind("moveTo", ON_CONFLICT, MoveToOperation::new),
          new Kind("assert", List.of(), AssertOperation::new),
          new Kind("documents", List.of(), DocumentsOperation::new));

  private Operations() {}
}
