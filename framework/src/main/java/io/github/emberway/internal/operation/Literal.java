package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.Values;

/** A value written in a file. Its references are paths until the database is known. */
public final class Literal {
  private static final Position NOWHERE = new Position("", 0, 0);

  private final Value written;
  private final boolean hasReferences;

  public Literal(Value written) {
    this.written = written;
    this.hasReferences = Values.anyLeaf(written, Value::hasReferenceValue);
  }

  public Value written() {
    return written;
  }

  public Value in(Environment environment) {
    return !hasReferences
        ? written
        : Values.mapLeaves(
            written,
            leaf ->
                leaf.hasReferenceValue()
                    ? Values.reference(
                        environment.name(
                            new PathTemplate(leaf.getReferenceValue(), true, NOWHERE)
                                .resolve(environment.params()::get)))
                    : leaf);
  }
}
