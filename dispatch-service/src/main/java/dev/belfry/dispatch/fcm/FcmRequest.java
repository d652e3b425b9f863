package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Warning;
import java.util.List;
import java.util.Map;

/**
 * What is sent to FCM for one device.
 *
 * @param body the whole HTTP v1 request
 */
public record FcmRequest(String body, List<Warning> warnings) {
  /** For a preview. It parses and measures the body, which a push that surely fits is spared. */
  public Rendered shown() {
    ObjectNode request = JsonText.parse(body);
    int size = FcmSize.of(request.path("message"));
    return new Rendered(Map.of(), request, size, FcmSize.LIMIT, warnings);
  }

  @Override
  public String toString() {
    return "FcmRequest" + warnings;
  }
}
