package dev.belfry.dispatch.protection;

import dev.belfry.dispatch.transport.Answer;
import java.time.Instant;

/**
 * What the answers from one origin say about it and about the credential. It counts owners rather
 * than devices, since one user can register any number of those.
 */
public final class CredentialHealth {
  private final Breaker breaker;
  private final Brake brake;
  private final Denials denials = new Denials();

  public CredentialHealth(int ownersToOpen, int ownersToBrake) {
    this.breaker = new Breaker(ownersToOpen);
    this.brake = new Brake(ownersToBrake);
  }

  public Breaker breaker() {
    return breaker;
  }

  public Condition condition() {
    return breaker.condition().worseOf(brake.condition());
  }

  public void learn(Answer answer, Sent sent, Instant now) {
    if (answer instanceof Answer.Accepted) {
      breaker.acquit(sent.owner());
      denials.accepted(sent);
    } else if (!(answer instanceof Answer.Refused)) {
      breaker.suspect(sent.owner());
    }
    if (answer instanceof Answer.Accepted || answer instanceof Answer.TokenGone) {
      brake.recognised(sent.owner());
      breaker.worked(sent.round());
    } else if (answer instanceof Answer.TokenDoubted doubted) {
      brake.doubt(sent.owner(), doubted.code(), now);
      if (brake.engaged()) {
        // APNs drops connections that keep naming bad tokens, so stop asking if all of them are.
        breaker.doubted(sent.round(), sent.owner(), doubted.code(), now);
      } else {
        breaker.worked(sent.round());
      }
    } else if (answer instanceof Answer.Denied denied) {
      denials.denied(sent, now);
      if (paused()) {
        breaker.denied(sent.round(), denied.code(), now);
      } else {
        breaker.worked(sent.round());
      }
    } else if (answer instanceof Answer.Unavailable away) {
      breaker.failed(sent.round(), sent.owner(), away.code(), away.atLeast(), now);
    } else if (answer instanceof Answer.Misconfigured wrong) {
      breaker.refused(sent.round(), wrong.code(), now);
    } else if (answer instanceof Answer.TryLater) {
      breaker.worked(sent.round());
    } else {
      breaker.inconclusive(sent.round());
    }
  }

  /** Whether it can be judged now. Otherwise the answers to the rest of its burst should come. */
  public boolean settled(Answer answer, Sent sent, Instant now) {
    if (answer instanceof Answer.TokenDoubted) {
      return brake.engaged() || brake.doubtsAreFew() || brake.hasLongDoubted(sent.owner(), now);
    }
    return !(answer instanceof Answer.Denied) || paused() || denials.outlived(sent);
  }

  /**
   * Decides whose fault an answer is. A doubted token is gone unless the brake is engaged. A denial
   * is final if the credential works for others, and pauses it if it is widespread. An answer that
   * comes back unchanged is worth another try.
   */
  public Answer judge(Answer answer, Sent sent, Instant now) {
    if (answer instanceof Answer.TokenDoubted doubted && !brake.engaged()) {
      return new Answer.TokenGone(doubted.code(), null);
    }
    if (!(answer instanceof Answer.Denied denied)) {
      return answer;
    }
    if (!paused() && denials.widespread(now)) {
      breaker.denied(sent.round(), denied.code(), now);
    }
    if (paused()) {
      return new Answer.Misconfigured(denied.code());
    }
    return denials.outlived(sent) || denials.isolated(sent, now) ? denied.forGood() : denied;
  }

  public void reset() {
    breaker.reset();
    brake.reset();
    denials.reset();
  }

  private boolean paused() {
    return breaker.condition().state() == State.PAUSED;
  }
}
