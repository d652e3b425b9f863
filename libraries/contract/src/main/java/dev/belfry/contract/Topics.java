package dev.belfry.contract;

/** The Kafka topics that programs outside Belfry use. */
public final class Topics {
  /** Backends publish a {@link Notification} here, with any key. */
  public static final String NOTIFICATIONS = "belfry.notifications";

  /** The same for campaigns. What is published here delays nothing on {@link #NOTIFICATIONS}. */
  public static final String BULK_NOTIFICATIONS = "belfry.notifications.bulk";

  /** Carries every {@link Outcome}. */
  public static final String OUTCOMES = "belfry.outcomes";

  /** Carries every {@link DeadLetter}. */
  public static final String DEAD_LETTERS = "belfry.dead-letters";

  private Topics() {}
}
