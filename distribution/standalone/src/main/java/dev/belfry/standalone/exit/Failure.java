package dev.belfry.standalone.exit;

/** Ends a command with one message for the person who ran it. */
public final class Failure extends RuntimeException {
  private final Exit exit;

  Failure(Exit exit, String message) {
    super(message, null, false, false);
    this.exit = exit;
  }

  public Exit exit() {
    return exit;
  }
}
