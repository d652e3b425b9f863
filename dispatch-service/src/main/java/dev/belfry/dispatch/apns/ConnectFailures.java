package dev.belfry.dispatch.apns;

import com.eatthepath.pushy.apns.ApnsClient;
import com.eatthepath.pushy.apns.ApnsClientMetricsListener;

/** Pushy reports a failed connection only to its metrics listener. This ignores all the rest. */
abstract class ConnectFailures implements ApnsClientMetricsListener {
  @Override
  public void handleWriteFailure(ApnsClient client, long notification) {}

  @Override
  public void handleNotificationSent(ApnsClient client, long notification) {}

  @Override
  public void handleNotificationAccepted(ApnsClient client, long notification) {}

  @Override
  public void handleNotificationRejected(ApnsClient client, long notification) {}

  @Override
  public void handleConnectionAdded(ApnsClient client) {}

  @Override
  public void handleConnectionRemoved(ApnsClient client) {}
}
