package dev.belfry.avatar.serving;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.picture.Picture;
import dev.belfry.contract.WireName;
import java.time.Duration;

/** What a phone gets. */
public sealed interface Served {
  /** A metric label, and the value of the header {@code Belfry-Avatar}. */
  enum Result implements WireName {
    HIT,
    MISS,
    STALE,
    DEFAULT,
    ERROR,
    UNKNOWN
  }

  Result result();

  /** A picture, which the phone may keep for {@code maxAge}. */
  record Found(Result result, Picture picture, Duration maxAge) implements Served {}

  record Failed(FetchFailure failure) implements Served {
    @Override
    public Result result() {
      return Result.ERROR;
    }
  }

  record Unknown() implements Served {
    @Override
    public Result result() {
      return Result.UNKNOWN;
    }
  }
}
