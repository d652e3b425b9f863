package dev.belfry.system.orders;

/** One step of a sequence. Users and tokens are numbered within it. */
sealed interface Operation {
  /** How a notification is addressed. */
  enum By {
    USER,
    TOKEN,
    TOPIC
  }

  /**
   * A notification.
   *
   * @param target the user or the token
   * @param collapsing whether it has the sequence's one collapse key
   * @param afterCancelling whether its id is cancelled just before, which must not cover it
   */
  record Send(
      int id, By by, int target, boolean scheduled, boolean collapsing, boolean afterCancelling)
      implements Operation {}

  /** A scheduled notification's time comes. */
  record FallDue(Send send) implements Operation {}

  record Cancel(Send send) implements Operation {}

  /** It also has the user join the topic, as an app does at its start. */
  record Register(int user, int token) implements Operation {}

  record SignOut(int user, int token) implements Operation {}

  record Erase(int user) implements Operation {}

  /** Quiet hours that hold begin or end. */
  record Quiet(int user, boolean on) implements Operation {}

  /** The provider begins or ceases to ask for a retry of each push to a token. */
  record Busy(int token, boolean on) implements Operation {}
}
