package dev.belfry.testbed;

import dev.belfry.contract.Provider;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.journal.Received;
import java.util.List;

/** A registered device, and what the simulator has delivered to it. */
public record Phone(String id, String user, Provider provider, String token, Journal journal) {
  /** What has reached it so far, oldest first. */
  public List<Received> pushes() {
    return journal.accepted(token);
  }

  /** Its first push. */
  public Received awaitPush() {
    return awaitPushes(1).get(0);
  }

  /** All its pushes, once there are at least so many. */
  public List<Received> awaitPushes(int count) {
    return journal.await(token, Received::accepted, count, Waiting.PATIENCE);
  }
}
