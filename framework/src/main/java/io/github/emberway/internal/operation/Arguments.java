package io.github.emberway.internal.operation;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;

/**
 * What a migration file gives to one operation. Reading a part checks it, reports what is wrong
 * with it, and makes it count for the checksum.
 */
public interface Arguments {
  /** One key of a mapping, with its value. */
  record Field<T>(FieldName name, T value, Position where) {
    public static List<FieldName> names(List<? extends Field<?>> fields) {
      return fields.stream().map(Field::name).toList();
    }
  }

  /** The keys of an operation whose value is a mapping of its own. */
  interface Parts {
    boolean has(String key);

    /** A key that must be there. {@code seesElement} gives its expressions `item` and `key`. */
    Arguments get(String key, boolean seesElement);

    /** Reports any other key. */
    void allowOnly(List<String> keys);

    /**
     * One operation on fields, or a `do` list of them. Only these other keys may stand beside it.
     */
    OperationList operationsOnElements(List<String> otherKeys);

    /** All that have been read within the mapping. */
    List<Expression> expressions();
  }

  Position where();

  boolean isMapping();

  /** {@code example} is a good mapping. */
  Parts parts(String example);

  /** A field's path. */
  FieldName field();

  /** An expression that gives any value. */
  Expression value();

  /** {@code {path: value}}. No path lies within another. */
  List<Field<Literal>> fieldValues();

  /** {@code {path: CEL}}. */
  List<Field<Expression>> fieldExpressions();

  /** {@code {path: path}}. */
  List<Field<FieldName>> fieldTargets();

  /** {@code [path]}. */
  List<FieldName> fieldList();

  /** {@code {name: value}}. */
  Literal data();

  /** {@code {document path: data}}. */
  Map<PathTemplate, Literal> documents();

  /** An expression that gives the path of a document. */
  Expression path();

  Expression predicate();

  /** The value {@code true}, and no other. */
  void requireTrue();

  /** A key beside the operation that must be true or false; {@code help} says what each does. */
  boolean flag(String key, String help);

  /** The {@code recursive} beside the operation. */
  boolean recursive();

  /** The {@code onConflict} beside the operation. */
  OnConflict onConflict();
}
