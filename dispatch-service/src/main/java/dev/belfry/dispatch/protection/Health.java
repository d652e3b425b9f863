package dev.belfry.dispatch.protection;

import dev.belfry.dispatch.transport.Answer;
import dev.belfry.settings.DispatchSettings;
import java.time.Duration;
import java.time.Instant;

/** What one credential's answers say about it. */
public record Health(Breaker breaker, Brake brake) {
  public static Health of(DispatchSettings settings) {
    return new Health(new Breaker(settings.breakerDevices()), new Brake(settings.brakeTokens()));
  }

  public Condition condition() {
    return breaker.condition().worseOf(brake.condition());
  }

  /** Takes in the answer to a request that was sent in the breaker's given round. */
  public void learn(Answer answer, String deviceId, int round, Instant now) {
    if (answer instanceof Answer.Accepted || answer instanceof Answer.TokenGone) {
      brake.recognised(deviceId);
      breaker.worked(round);
    } else if (answer instanceof Answer.TokenDoubted doubted) {
      brake.doubt(deviceId, doubted.code(), now);
      if (brake.engaged()) {
        // APNs drops connections that keep naming bad tokens, so stop asking if all of them are.
        breaker.failed(round, deviceId, doubted.code(), Duration.ZERO, now);
      } else {
        breaker.worked(round);
      }
    } else if (answer instanceof Answer.Unavailable away) {
      breaker.failed(round, deviceId, away.code(), away.atLeast(), now);
    } else if (answer instanceof Answer.Misconfigured wrong) {
      breaker.refused(round, wrong.code(), now);
    } else if (answer instanceof Answer.TryLater) {
      breaker.worked(round);
    } else {
      breaker.inconclusive(round);
    }
  }

  /** A doubted token counts as gone unless the brake is engaged. */
  public Answer judge(Answer answer) {
    return answer instanceof Answer.TokenDoubted doubted && !brake.engaged()
        ? new Answer.TokenGone(doubted.code(), null)
        : answer;
  }

  public void reset() {
    breaker.reset();
    brake.reset();
  }
}
