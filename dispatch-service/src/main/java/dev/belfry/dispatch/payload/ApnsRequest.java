package dev.belfry.dispatch.payload;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is sent to APNs for one device.
 *
 * @param topic with the push type's suffix
 * @param expiration in epoch seconds; 0 is now or never
 * @param size the payload's bytes
 */
public record ApnsRequest(
    String topic,
    String pushType,
    int priority,
    long expiration,
    @Nullable String collapseId,
    String payload,
    int size,
    List<Warning> warnings) {

  public int limit() {
    return pushType.equals("voip") ? ApnsPayloads.VOIP_LIMIT : ApnsPayloads.LIMIT;
  }

  @Override
  public String toString() {
    return "ApnsRequest[" + topic + ", " + pushType + ", " + size + " bytes]";
  }
}
