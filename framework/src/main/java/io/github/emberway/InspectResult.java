package io.github.emberway;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** What {@link Emberway#inspect()} found. */
public interface InspectResult extends Result {
  /**
   * Returns the top-level collections, in order, with how many documents each holds. A count that
   * has failed, as a very large one may, is empty.
   */
  Map<String, OptionalLong> collections();

  /**
   * Returns the indexes, exemptions and TTL policies that the database has or the migrations
   * declare, by collection.
   */
  List<IndexInfo> indexes();

  /** How the database and the migrations agree on an index. Later versions may add states. */
  enum IndexStatus {
    /** It is declared, and serves. */
    READY,
    /** It is declared, and still being built. */
    BUILDING,
    /** It is declared, and its build has failed. */
    FAILED,
    /** It is declared, and the database lacks it. */
    MISSING,
    /** The database has it, and no migration declares it. */
    NOT_DECLARED,
    /** It is declared, and this emulator has no indexes to compare with. */
    UNKNOWN
  }

  /** One index, exemption or TTL policy. Immutable. Not for you to implement. */
  interface IndexInfo {
    /** Returns the id of its collections. */
    String collectionGroup();

    /** Returns what it is, in words for people. */
    String description();

    /** Returns how the database and the migrations agree on it. */
    IndexStatus state();

    /** Returns the file or class that declares it. */
    Optional<String> declaredBy();
  }
}
