package dev.belfry.dispatch.payload;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Localization;
import dev.belfry.contract.Notification;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code aps} dictionary, for APNs itself and for iOS devices behind FCM. */
public final class Aps {
  private Aps() {}

  public static ObjectNode of(Push push, Cut cut) {
    ObjectNode aps = Json.object();
    return switch (push.content().kind()) {
      case ALERT -> alert(aps, push, cut);
      case SILENT -> aps.put("content-available", 1);
      case VOIP -> aps;
      case LIVE_ACTIVITY -> liveActivity(aps, push, cut);
    };
  }

  /** The {@code apns-push-type}. It follows the payload, which a raw override may have changed. */
  public static String pushType(Kind kind, JsonNode aps) {
    return switch (kind) {
      case VOIP -> "voip";
      case LIVE_ACTIVITY -> "liveactivity";
      case ALERT, SILENT -> {
        boolean noticed = aps.has("alert") || aps.has("badge") || aps.has("sound");
        yield !noticed && aps.has("content-available") ? "background" : "alert";
      }
    };
  }

  public static int priority(Push push, String pushType) {
    return push.highPriority() && !pushType.equals("background") ? 10 : 5;
  }

  /** Warns when there are pictures to fetch and iOS will not run the extension that does it. */
  public static void checkExtension(Push push, JsonNode aps) {
    ObjectNode data = push.content().data();
    boolean pictures =
        push.needsExtension()
            || (data != null
                && (data.has("imageUrl") || data.has("videoUrl") || data.has("senderAvatar")));
    boolean runs = aps.has("alert") && aps.path("mutable-content").asInt() == 1;
    if (push.content().kind() == Kind.ALERT && pictures && !runs) {
      push.warn(Warning.NO_MUTABLE_CONTENT);
    }
  }

  private static ObjectNode alert(ObjectNode aps, Push push, Cut cut) {
    Notification content = push.content();
    if (push.hasText()) {
      ObjectNode alert = aps.putObject("alert");
      Wording wording = Wording.of(content, cut);
      JsonText.put(alert, "title", wording.title());
      JsonText.put(alert, "subtitle", wording.subtitle());
      JsonText.put(alert, "body", wording.body());
      Localization keys = content.localization();
      if (keys != null) {
        localize(alert, "title-", keys.titleKey(), keys.titleArgs(), cut);
        localize(alert, "subtitle-", keys.subtitleKey(), keys.subtitleArgs(), cut);
        localize(alert, "", keys.bodyKey(), keys.bodyArgs(), cut);
      }
      JsonText.put(aps, "interruption-level", push.interruptionLevel());
    }
    Integer badge = push.badge();
    if (badge != null) {
      aps.put("badge", badge);
    }
    JsonNode sound = push.appleSound(IntNode.valueOf(1));
    if (sound != null) {
      aps.set("sound", sound);
    }
    JsonText.put(aps, "thread-id", content.thread());
    JsonText.put(aps, "category", content.actions());
    return push.needsExtension() ? aps.put("mutable-content", 1) : aps;
  }

  private static void localize(
      ObjectNode alert,
      String prefix,
      @Nullable String key,
      @Nullable List<String> arguments,
      Cut cut) {
    JsonText.put(alert, prefix + "loc-key", key);
    JsonText.put(alert, prefix + "loc-args", arguments, cut);
  }

  private static ObjectNode liveActivity(ObjectNode aps, Push push, Cut cut) {
    LiveActivity activity = requireNonNull(push.content().liveActivity());
    // iOS ignores an update older than the last, so a retry must not look newer than it is.
    Instant timestamp = requireNonNullElse(activity.timestamp(), push.delivery().message().dueAt());
    aps.put("timestamp", timestamp.getEpochSecond()).put("event", activity.event().wire());
    aps.set("content-state", requireNonNullElse(activity.contentState(), Json.object()));
    boolean start = activity.event() == LiveActivity.Event.START;
    if (start) {
      aps.put("attributes-type", activity.attributesType());
      aps.set("attributes", activity.attributes());
    }
    putTime(aps, "stale-date", activity.staleDate());
    putTime(aps, "dismissal-date", activity.dismissalDate());
    if (activity.relevanceScore() != null) {
      aps.put("relevance-score", activity.relevanceScore());
    }
    if (start || push.hasText()) {
      activityAlert(aps.putObject("alert"), push, cut);
    }
    return aps;
  }

  /** Unlike a notification's alert, it holds the sound, and each text may be a localised object. */
  private static void activityAlert(ObjectNode alert, Push push, Cut cut) {
    Wording wording = Wording.of(push.content(), cut);
    alert.put("title", requireNonNullElse(wording.title(), ""));
    alert.put("body", requireNonNullElse(wording.bodyWithSubtitle(), ""));
    Localization keys = push.content().localization();
    if (keys != null && keys.titleKey() != null) {
      localize(alert.putObject("title"), "", keys.titleKey(), keys.titleArgs(), cut);
    }
    if (keys != null && keys.bodyKey() != null) {
      localize(alert.putObject("body"), "", keys.bodyKey(), keys.bodyArgs(), cut);
    }
    JsonText.put(alert, "sound", push.sound());
    if (!push.hasText()) {
      push.warn(Warning.NO_TEXT);
    }
  }

  private static void putTime(ObjectNode aps, String name, @Nullable Instant time) {
    if (time != null) {
      aps.put(name, time.getEpochSecond());
    }
  }
}
