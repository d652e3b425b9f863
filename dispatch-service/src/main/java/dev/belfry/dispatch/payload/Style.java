package dev.belfry.dispatch.payload;

import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.PayloadStyle;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where one family of client libraries looks for things.
 *
 * @param apnsContainer the object beside {@code aps} that holds the keys; absent for the top level
 * @param fcmContainer the FCM data key that holds them as JSON text; absent for one data key each
 * @param names the keys that the client knows by another name
 * @param extras keys that only this client reads
 * @param androidNames the FCM data keys for what a notification block has no field for
 * @param drawnByApp the categories that Android gets as data alone, for the app to draw
 * @param alwaysMutable whether the extension runs for every visible push
 * @param channelPerCategory whether the app names its Android channels after the categories
 */
public record Style(
    @Nullable String apnsContainer,
    @Nullable String fcmContainer,
    Map<String, String> names,
    Map<String, Extra> extras,
    AndroidNames androidNames,
    Predicate<String> drawnByApp,
    boolean alwaysMutable,
    boolean channelPerCategory) {

  public interface Extra {
    @Nullable String of(Delivery delivery, Notification content);
  }

  /**
   * FCM data keys.
   *
   * @param body used only when the app draws the notification
   * @param channel absent if the client reads the channel from the notification block alone
   */
  public record AndroidNames(String body, String actions, @Nullable String channel) {}

  private static final AndroidNames PLAIN = new AndroidNames("body", "actions", null);
  private static final AndroidNames EXPO_NOTIFICATIONS =
      new AndroidNames("message", "categoryId", "channelId");

  private static final Style STANDARD =
      new Style("data", null, Map.of(), Map.of(), PLAIN, category -> false, false, false);

  private static final Style FLAT =
      new Style(null, null, Map.of(), Map.of(), PLAIN, category -> false, false, false);

  private static final Style EXPO =
      new Style(
          "body", "body", Map.of(), Map.of(), EXPO_NOTIFICATIONS, category -> false, false, false);

  private static final Style BLUESKY =
      new Style(
          null,
          null,
          Map.of(
              "category", "reason",
              "conversationId", "convoId",
              "senderId", "senderHandle",
              "senderName", "senderDisplayName",
              "senderAvatar", "senderAvatarUrl",
              "groupName", "convoGroupName",
              "groupAvatar", "convoAvatarUrl"),
          new TreeMap<>(
              Map.<String, Extra>of(
                  "recipientDid",
                  (delivery, content) -> delivery.user(),
                  "convoKind",
                  (delivery, content) -> content.group() != null ? "group" : null,
                  "messageKind",
                  (delivery, content) ->
                      "chat-message".equals(content.category()) ? "message" : null)),
          EXPO_NOTIFICATIONS,
          category -> category.startsWith("chat-"),
          true,
          true);

  static Style of(PayloadStyle style) {
    return switch (style) {
      case STANDARD -> STANDARD;
      case FLAT -> FLAT;
      case EXPO -> EXPO;
      case BLUESKY -> BLUESKY;
    };
  }
}
