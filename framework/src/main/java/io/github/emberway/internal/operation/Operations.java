package io.github.emberway.internal.operation;

import java.util.List;
import java.util.function.Function;

/** The one list of operations. */
public final class Operations {
  /**
   * An operation's entry.
   *
   * @param options the keys that may stand beside it
   * @param onFields whether it deals only with fields, and so can stand in `each`
   */
  public record Kind(
      String name, List<String> options, boolean onFields, Function<Arguments, Operation> read) {}

  public static final List<Kind> ALL =
      List.of(
          new Kind("update", List.of("if"), true, UpdateOperation::new),
          new Kind("defaults", List.of("if"), true, DefaultsOperation::new),
          new Kind("set", List.of("if", "merge"), true, SetOperation::new),
          new Kind("rename", List.of("if", "onConflict"), true, RenameOperation::new),
          new Kind("derive", List.of("if"), true, DeriveOperation::new),
          new Kind("remove", List.of("if"), true, RemoveOperation::new),
          new Kind("each", List.of("if"), true, EachOperation::new),
          new Kind("delete", List.of("if", "recursive"), false, DeleteOperation::new),
          new Kind("copyTo", List.of("if", "onConflict", "recursive"), false, CopyToOperation::new),
          new Kind("moveTo", List.of("if", "onConflict", "recursive"), false, MoveToOperation::new),
          new Kind("write", List.of("if", "onConflict"), false, WriteOperation::new),
          new Kind("assert", List.of("if"), true, AssertOperation::new),
          new Kind("documents", List.of(), false, DocumentsOperation::new));

  private Operations() {}
}
