package dev.belfry.contract;

/** The Kafka topics that programs outside Belfry use. */
public final class Topics {
  /** Backends publish a {@link Notification} here, with any key. */
  public static final String NOTIFICATIONS = "belfry.notifications";

  /** Carries every {@link Outcome}. */
  public static final String OUTCOMES = "belfry.outcomes";

  /** Carries every {@link DeadLetter}. */
  public static final String DEAD_LETTERS = "belfry.dead-letters";

  private Topics() {}
}
