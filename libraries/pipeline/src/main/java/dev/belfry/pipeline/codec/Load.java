package dev.belfry.pipeline.codec;

/** How much work some records hold: their recipients, deliveries or the like, and their size. */
public record Load(int items, long bytes) {
  public static final Load NONE = new Load(0, 0);

  public Load plus(Load more) {
    return new Load(items + more.items, bytes + more.bytes);
  }
}
