package io.github.emberway.internal.rate;

/** How many documents a range takes at a time. It falls fast on trouble and then recovers. */
public final class BatchSize {
  private final int wanted;
  private int ceiling;
  private int size;

  public BatchSize(int wanted) {
    this.wanted = wanted;
    this.ceiling = wanted;
    this.size = wanted;
  }

  public int get() {
    return size;
  }

  public void succeeded() {
    ceiling = Math.min(wanted, ceiling + ceiling / 8 + 1);
    size = Math.min(ceiling, size * 2);
  }

  /**
   * The application wrote one of the documents. Every such batch is read and billed again, so the
   * size comes back slowly; but fast up to an eighth, or one hot document would slow a whole range.
   */
  public void conflicted(int tried) {
    halve(tried);
    ceiling = Math.min(ceiling, Math.max(size, wanted / 8));
  }

  /** For trouble that is likely to pass, such as an outage. */
  public void halve(int tried) {
    size = Math.max(1, tried / 2);
  }

  /** For trouble that is likely to stay, such as large documents. */
  public void limit(int fits) {
    ceiling = Math.max(1, fits);
    size = ceiling;
  }
}
