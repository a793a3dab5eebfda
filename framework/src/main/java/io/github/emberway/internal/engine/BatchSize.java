package io.github.emberway.internal.engine;

/** How many documents a range takes at a time. It falls fast on trouble and then recovers. */
final class BatchSize {
  private final int wanted;
  private int ceiling;
  private int size;

  BatchSize(int wanted) {
    this.wanted = wanted;
    this.ceiling = wanted;
    this.size = wanted;
  }

  int get() {
    return size;
  }

  void succeeded() {
    ceiling = Math.min(wanted, ceiling + ceiling / 8 + 1);
    size = Math.min(ceiling, size * 2);
  }

  /** For trouble that is likely to pass, such as a conflict. */
  void halve(int tried) {
    size = Math.max(1, tried / 2);
  }

  /** For trouble that is likely to stay, such as large documents. */
  void limit(int fits) {
    ceiling = Math.max(1, fits);
    size = ceiling;
  }
}
