package io.github.emberway.internal.doctor;

import com.google.common.base.CaseFormat;
import io.github.emberway.internal.rpc.RpcException;
import java.util.function.Consumer;

/** What the engine assumes of Firestore, which guarantee rests on it, and how to try it. */
public enum Probe {
  STALE_GUARD(
      "A write that is guarded by an older version is refused.",
      Risk.LOST_WRITE,
      WriteProbes::staleGuard),
  CREATE_GUARD(
      "A write that expects no document is refused if there is one.",
      Risk.LOST_WRITE,
      WriteProbes::createGuard),
  ATOMIC_COMMIT(
      "A commit lands whole or not at all.", Risk.EXACTLY_ONCE, WriteProbes::atomicCommit),
  NEW_VERSION(
      "A commit answers with the new version, which the next read shows.",
      Risk.EXACTLY_ONCE,
      WriteProbes::newVersion),
  EMPTY_WRITE(
      "A write that changes nothing keeps the version, and its guard is checked.",
      Risk.LOST_WRITE,
      WriteProbes::emptyWrite),
  FIELD_MASK(
      "A write changes only the fields that it names.", Risk.LOST_WRITE, WriteProbes::fieldMask),
  TRANSACTION_GUARD(
      "Guards hold within a transaction too.", Risk.LOST_WRITE, WriteProbes::transactionGuard),
  SERVER_TIME(
      "The server's times agree within a commit, and with a later read.",
      "that undo finds its own timestamps, and that a dead runner's lock frees itself",
      WriteProbes::serverTime),
  NAME_ORDER(
      "Names have the order of the edition, and pages leave no gap.",
      Risk.EXACTLY_ONCE,
      ReadProbes::nameOrder),
  BOUNDS("The bounds of a path with a * hold every parent.", Risk.EXACTLY_ONCE, ReadProbes::bounds),
  SUBTREE(
      "A query with no collection gives all that lies below a document, in the order of names.",
      "that a recursive step leaves no document behind",
      ReadProbes::subtree),
  FIXED_TIME(
      "A query at a past time shows the documents as they were.",
      Risk.EXACTLY_ONCE,
      ReadProbes::fixedTime),
  ENDED_TRANSACTION(
      "An ended transaction is refused in words that Emberway knows.",
      "that a hot document is tried again, and not skipped as invalid",
      ErrorProbes::endedTransaction),
  LARGE_DOCUMENT(
      "A document over 1 MiB is refused in words that Emberway knows.",
      "that such a document is named with its cause",
      ErrorProbes::largeDocument),
  LARGE_COMMIT(
      "A commit over 10 MiB is refused in words that Emberway knows.",
      "that a commit which is too big shrinks, and the run goes on",
      ErrorProbes::largeCommit),
  MISSING_INDEX(
      "A query that lacks an index is refused in words that Emberway knows.",
      "that a step does without a missing index, or names it",
      ErrorProbes::missingIndex);

  private static final class Risk {
    static final String LOST_WRITE = "that no write of the application is lost";
    static final String EXACTLY_ONCE = "that each document is changed exactly once";
  }

  private final String assumption;
  private final String guarantee;

  @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
  private final Consumer<Scratch> attempt;

  Probe(String assumption, String guarantee, Consumer<Scratch> attempt) {
    this.assumption = assumption;
    this.guarantee = guarantee;
    this.attempt = attempt;
  }

  /** Such as "stale-guard". */
  public String word() {
    return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_HYPHEN, name());
  }

  Finding run(Scratch scratch) {
    try {
      attempt.accept(scratch);
      return Finding.passed(word(), assumption);
    } catch (ProbeOutcome outcome) {
      return outcome.broken
          ? broken(String.valueOf(outcome.getMessage()))
          : Finding.unknown(word(), "Not shown: " + outcome.getMessage() + ".");
    } catch (RpcException e) {
      return broken("a call failed with " + e.code() + ": " + e.detail());
    }
  }

  Finding broken(String clause) {
    return Finding.failed(
        word(),
        "Expected: "
            + assumption
            + " But "
            + clause
            + ". At risk is the guarantee "
            + guarantee
            + ". If this repeats, do not migrate here, and report it.");
  }
}
