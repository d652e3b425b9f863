package dev.belfry.dispatch.apns;

import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** For a preview. */
  public Rendered shown() {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("apns-topic", topic);
    headers.put("apns-push-type", pushType);
    headers.put("apns-priority", Integer.toString(priority));
    headers.put("apns-expiration", Long.toString(expiration));
    if (collapseId != null) {
      headers.put("apns-collapse-id", collapseId);
    }
    return new Rendered(headers, JsonText.parse(payload), size, limit(), warnings);
  }

  @Override
  public String toString() {
    return "ApnsRequest[" + topic + ", " + pushType + ", " + size + " bytes]";
  }
}
