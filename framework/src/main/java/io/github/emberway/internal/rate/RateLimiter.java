package io.github.emberway.internal.rate;

/** Decides when a step's next batch may start. Thread-safe. */
public interface RateLimiter {
  /** Keeps a batch within one second's allowance. */
  int limit(int size);

  /** Books a turn for this many documents and returns 0, or else the nanoseconds to wait. */
  long tryBook(int documents);

  /**
   * Corrects this thread's booking by what the batch has read and is to write, and returns the
   * nanoseconds to wait before its commit.
   */
  long settle(int booked, Traffic batch);

  /** The server has asked for less traffic. */
  void overloaded();
}
