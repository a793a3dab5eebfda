package io.github.emberway.internal.rate;

/** Decides when a step's next batch may start. Thread-safe. */
public interface RateLimiter {
  /** Keeps a batch within one second's allowance. */
  public int limit(int size);

  /** Books a turn for this many documents and returns 0, or else the nanoseconds to wait. */
  public long tryBook(int documents);

  /** Corrects a booking by what the batch really read and wrote. */
  public void settle(int booked, int read, int written);

  /** The server has asked for less traffic. */
  public void overloaded();
}
