package dev.belfry.avatar;

/** Carries a {@link Failure} out of a fetch or a decoding. */
public final class Unavailable extends RuntimeException {
  private final Failure failure;

  public Unavailable(Failure failure) {
    super(failure.explanation(), null, false, false);
    this.failure = failure;
  }

  public Failure failure() {
    return failure;
  }
}
