package dev.belfry.avatar;

/** Carries a {@link FetchFailure} out of a fetch or a decoding. */
public final class Unavailable extends RuntimeException {
  private final FetchFailure failure;

  public Unavailable(FetchFailure failure) {
    super(failure.explanation(), null, false, false);
    this.failure = failure;
  }

  public FetchFailure failure() {
    return failure;
  }
}
