package dev.belfry.simulator.journal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.wire.Json;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One push that a provider was asked to deliver, or one request for an OAuth token or for receipts.
 *
 * @param app null if the request did not show whose it was
 * @param environment {@code production} or {@code sandbox}, for APNs only
 * @param token the device token, endpoint or phone number; empty if the request named none
 * @param body the APNs payload, the FCM request, one Expo message, the decrypted Web Push text, or
 *     Twilio's form as JSON
 * @param status the HTTP status answered, or 0 if there was no answer
 * @param reason the provider's error code, or the kind of fault that kept it from answering
 * @param detail the rule that a refused request broke, in words
 * @param accepted whether a push went on to the device
 */
public record Received(
    long sequence,
    Instant at,
    String provider,
    @Nullable String app,
    @Nullable String environment,
    String token,
    String path,
    Map<String, String> headers,
    String body,
    int status,
    @Nullable String reason,
    @Nullable String detail,
    boolean accepted) {

  /** The parsed body, or a missing node if it is not JSON. */
  public JsonNode json() {
    return Json.parse(body);
  }

  public @Nullable String header(String name) {
    return headers.get(name.toLowerCase(Locale.ROOT));
  }
}
