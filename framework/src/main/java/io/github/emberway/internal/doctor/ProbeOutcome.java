package io.github.emberway.internal.doctor;

import io.github.emberway.internal.rpc.RpcException;
import java.util.Optional;

/** Ends a probe early: its assumption is broken, or this database cannot show it. */
final class ProbeOutcome extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final boolean broken;

  private ProbeOutcome(boolean broken, String clause) {
    super(clause, null, false, false);
    this.broken = broken;
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new ProbeOutcome(true, otherwise);
    }
  }

  /** Requires that a refusal is of the kind that the engine takes it for. */
  static void requireKind(RpcException refusal, boolean understood) {
    require(understood, "the answer was " + refusal.code() + ": " + refusal.detail());
  }

  static void requireConflict(Optional<RpcException> refusal, String write) {
    require(refusal.isPresent(), write + " was accepted");
    requireKind(refusal.orElseThrow(), refusal.orElseThrow().isConflict());
  }

  static ProbeOutcome unknown(String why) {
    return new ProbeOutcome(false, why);
  }
}
