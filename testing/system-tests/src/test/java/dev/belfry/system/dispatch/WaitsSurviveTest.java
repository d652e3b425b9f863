package dev.belfry.system.dispatch;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import org.junit.jupiter.api.Test;

/** Retries and backlogs outlive a kill. */
@RestartTest
class WaitsSurviveTest {
  private static Rule failing;
  private static String retried;
  private static String paused;

  @BeforeRestart
  static void leaveThemWaiting(Belfry belfry) {
    Sender sender = Sender.of(belfry, "dispatch", Provider.FCM);
    Phone phone = sender.phone();
    failing = sender.requestsFor(phone).always(Fault.status(503, "UNAVAILABLE"));
    retried = sender.send(phone);

    Sender revoked = Sender.of(belfry, "dispatch-restart", Provider.FCM);
    belfry.simulator().app("dispatch-restart").revoke(Credential.FCM);
    paused = revoked.sendToTokens(revoked.tokens(20));

    sender.app().awaitOutcome(retried, Status.RETRYING);
    revoked.app().awaitCount(paused, Status.RETRYING, 20);
  }

  @Test
  void aRetryIsMade(Belfry belfry) {
    failing.close();

    belfry.app("dispatch").awaitCount(retried, Status.ACCEPTED, 1);
  }

  @Test
  void aBacklogIsSent(Belfry belfry) {
    belfry.simulator().app("dispatch-restart").restore(Credential.FCM);

    belfry.app("dispatch-restart").awaitCount(paused, Status.ACCEPTED, 20);
  }
}
