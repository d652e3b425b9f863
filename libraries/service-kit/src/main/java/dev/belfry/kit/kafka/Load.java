package dev.belfry.kit.kafka;

/** How much work some records hold: their recipients, deliveries or the like, and their size. */
public record Load(int items, long bytes) {
  static final Load NONE = new Load(0, 0);

  Load plus(Load more) {
    return new Load(items + more.items, bytes + more.bytes);
  }
}
