package dev.belfry.dispatch.apns;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.dispatch.payload.Aps;
import dev.belfry.dispatch.payload.Cut;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Layout;
import dev.belfry.dispatch.payload.Push;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.payload.DataKeys;
import dev.belfry.settings.ApnsSettings;
import dev.belfry.settings.AppSettings;
import java.time.Instant;
import java.util.Objects;

/** Renders a delivery for APNs. */
public final class ApnsPayloads {
  static final int LIMIT = 4096;
  static final int VOIP_LIMIT = 5120;

  private record Draft(JsonNode aps, String payload, int size) {}

  private ApnsPayloads() {}

  /**
   * The expiration is absolute, so every try of a delivery is the same request.
   *
   * @throws Unsendable if it cannot be sent as it is
   */
  public static ApnsRequest render(Delivery delivery, AppSettings app, Instant now) {
    Push push = new Push(delivery, app);
    Kind kind = push.content().kind();
    String topic = bundleId(delivery.device(), app) + topicSuffix(kind);
    Draft draft =
        push.fit(cut -> draft(push, cut), Draft::size, kind == Kind.VOIP ? VOIP_LIMIT : LIMIT);
    Aps.checkExtension(push, draft.aps());
    String pushType = Aps.pushType(kind, draft.aps());
    return new ApnsRequest(
        topic,
        pushType,
        Aps.priority(push, pushType),
        push.expiration(),
        push.collapseId(),
        draft.payload(),
        draft.size(),
        push.warnings());
  }

  /** Whether two deliveries render the same, as a broadcast's mostly do. */
  public static boolean alike(Delivery one, Delivery other, AppSettings app) {
    Device first = one.device();
    Device second = other.device();
    return one.notificationId().equals(other.notificationId())
        && one.message().equals(other.message())
        && one.presentation().equals(other.presentation())
        && Objects.equals(first.locale(), second.locale())
        && Objects.equals(first.bundleId(), second.bundleId())
        && first.address().environment() == second.address().environment()
        // A style's extras may name the user.
        && Layout.of(app).style().extras().isEmpty();
  }

  private static Draft draft(Push push, Cut cut) {
    ObjectNode payload = Json.object();
    payload.set(DataKeys.APS, Aps.of(push, cut));
    push.keys(cut).addTo(payload);
    JsonText.merge(payload, push.content().apns());
    String text = JsonText.of(payload);
    return new Draft(payload.path(DataKeys.APS), text, JsonText.bytes(text));
  }

  private static String bundleId(Device device, AppSettings app) {
    ApnsSettings apns = requireNonNull(app.apns(), "The app has no apns settings");
    ApnsSettings sandbox =
        device.address().environment() == Environment.SANDBOX ? apns.sandbox() : null;
    String main = sandbox != null && sandbox.topic() != null ? sandbox.topic() : apns.topic();
    String chosen = device.bundleId() != null ? device.bundleId() : main;
    if (chosen == null || !(chosen.equals(main) || app.bundleIds().contains(chosen))) {
      throw new Unsendable(
          Unsendable.UNKNOWN_BUNDLE,
          chosen == null
              ? "The app has no apns.topic for the device's environment"
              : chosen + " is not among the app's bundle-ids");
    }
    return chosen;
  }

  private static String topicSuffix(Kind kind) {
    return switch (kind) {
      case ALERT, SILENT -> "";
      case VOIP -> ".voip";
      case LIVE_ACTIVITY -> ".push-type.liveactivity";
    };
  }
}
