package dev.belfry.gateway.intake;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.lanes.Cost;
import dev.belfry.pipeline.lanes.ExpressShare;

/** A checked request from HTTP, in the form in which the intake reads it from Kafka. */
public final class Submission {
  static final String TRACEPARENT = "traceparent";

  /**
   * When HTTP took the request, in eight bytes of epoch milliseconds. By the broker's clock it
   * could seem to come after a cancellation that followed it.
   */
  static final String TAKEN_AT = "belfry-taken-at";

  final String app;
  final String key;
  final byte[] value;
  final Cost cost;
  final boolean urgent;
  private final String id;

  /**
   * Takes the document's text, which must already name the app and the id.
   *
   * @param filled the characters that its template adds
   */
  public Submission(String app, String id, Notification request, byte[] value, int filled) {
    Audience to = requireNonNull(request.to());
    this.app = app;
    this.id = id;
    // One user's requests share a partition, and so keep their order.
    this.key = app + "/" + keyWithinApp(id, to);
    this.value = value;
    int list = Cost.of(to, 0).recipients() > 1 ? Json.write(to).length : 0;
    this.cost = Cost.of(to, Math.max(0, value.length - list) + (long) filled);
    this.urgent = ExpressShare.urgent(request);
  }

  public String id() {
    return id;
  }

  private static String keyWithinApp(String id, Audience to) {
    if (to instanceof Audience.Users listed && listed.users().size() == 1) {
      return listed.users().get(0);
    }
    if (to instanceof Audience.Devices listed && listed.devices().size() == 1) {
      return Ids.of(listed.devices().get(0).token()).toString();
    }
    return id;
  }
}
