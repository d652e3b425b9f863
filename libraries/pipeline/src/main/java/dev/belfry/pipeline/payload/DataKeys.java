package dev.belfry.pipeline.payload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Channel;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Route;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.PayloadStyle;
import java.util.List;
import java.util.Map;

/** The keys that providers keep for themselves. */
public final class DataKeys {
  /** The key of an APNs payload that iOS itself reads. */
  public static final String APS = "aps";

  private static final List<String> FCM_TARGETS = List.of("token", "fid", "topic", "condition");

  private DataKeys() {}

  public static boolean reservedByFcm(String key) {
    return key.equals("from")
        || key.equals("message_type")
        || key.startsWith("google")
        || key.startsWith("gcm");
  }

  /**
   * Refuses a key that would take the place of a provider's own, or send the push elsewhere.
   *
   * @throws InvalidInput that names the key
   */
  public static void check(Notification request, AppSettings app) {
    checkOverrides(request);
    ObjectNode data = request.data();
    Route route = request.route();
    if (data == null || (route != null && !route.channels().contains(Channel.PUSH))) {
      return;
    }
    PayloadStyle style = app.payloadStyle();
    boolean fcmKeys =
        app.fcm() != null && style != PayloadStyle.EXPO && mayReach(request, Provider.FCM);
    boolean besideAps =
        app.apns() != null
            && (style == PayloadStyle.FLAT || style == PayloadStyle.BLUESKY)
            && mayReach(request, Provider.APNS);
    for (Map.Entry<String, JsonNode> entry : data.properties()) {
      String key = entry.getKey();
      if (app.payloadKeys().containsKey(key) || entry.getValue().isNull()) {
        continue;
      }
      if (fcmKeys && reservedByFcm(key)) {
        throw reserved("data." + key);
      }
      if (besideAps && key.equals(APS)) {
        throw new InvalidInput("data.aps", "is APNs's own key; to change it, use apns.aps");
      }
    }
  }

  /** Refuses what the raw {@code fcm} and {@code expo} objects may not change. */
  public static void checkOverrides(Notification request) {
    ObjectNode fcm = request.fcm();
    if (fcm != null) {
      if (fcm.has("message")) {
        throw new InvalidInput("fcm.message", "is not needed: fcm is itself the message");
      }
      for (String target : FCM_TARGETS) {
        if (fcm.has(target)) {
          throw new InvalidInput("fcm." + target, "cannot be set; name the recipients in to");
        }
      }
      checkFcmKeys("fcm.data.", fcm.path("data"));
      checkFcmKeys("fcm.android.data.", fcm.path("android").path("data"));
    }
    ObjectNode expo = request.expo();
    if (expo != null && expo.has("to")) {
      throw new InvalidInput("expo.to", "cannot be set; name the recipients in to");
    }
  }

  private static void checkFcmKeys(String path, JsonNode data) {
    for (Map.Entry<String, JsonNode> entry : data.properties()) {
      if (reservedByFcm(entry.getKey())) {
        throw reserved(path + entry.getKey());
      }
    }
  }

  private static boolean mayReach(Notification request, Provider provider) {
    return !(request.to() instanceof Audience.Devices listed)
        || listed.devices().stream().anyMatch(address -> address.provider() == provider);
  }

  private static InvalidInput reserved(String field) {
    return new InvalidInput(
        field,
        "is a key that FCM reserves (from, message_type, and any that begins with google or gcm)");
  }
}
