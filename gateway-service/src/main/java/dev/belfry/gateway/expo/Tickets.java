package dev.belfry.gateway.expo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Values;
import dev.belfry.gateway.intake.Admission;
import dev.belfry.gateway.intake.NotificationIds;
import dev.belfry.gateway.intake.Submission;
import dev.belfry.settings.App;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What a request to send comes to. Each recipient becomes a notification of its own, whose id is
 * its ticket's.
 *
 * @param lone whether Expo would answer with one ticket rather than a list
 */
record Tickets(List<ExpoResult> tickets, List<Submission> submissions, boolean lone) {
  /**
   * Four times what any provider takes. Text up to here is shortened to fit, as for any request.
   */
  private static final int MOST_BYTES = 16 << 10;

  static Tickets of(JsonNode body, App app, Instant now) {
    List<ExpoMessage> messages =
        body.isArray()
            ? Values.list(0, Integer.MAX_VALUE, (path, item) -> ExpoMessage.read(path, item, now))
                .apply("", body)
            : List.of(ExpoMessage.read("", body, now));
    int recipients = messages.stream().mapToInt(message -> message.to().size()).sum();
    if (recipients > ExpoMessage.MOST_RECIPIENTS) {
      throw new RequestError(
          "PUSH_TOO_MANY_NOTIFICATIONS",
          "A request may have at most "
              + ExpoMessage.MOST_RECIPIENTS
              + " recipients; this has "
              + recipients);
    }
    Tickets tickets =
        new Tickets(new ArrayList<>(), new ArrayList<>(), !body.isArray() && recipients == 1);
    for (ExpoMessage message : messages) {
      Map<Provider, Integer> tooBig = new EnumMap<>(Provider.class);
      for (String token : message.to()) {
        tickets.tickets.add(tickets.submit(message, token, app, now, tooBig));
      }
    }
    return tickets;
  }

  /** The value of the reply's {@code data}. */
  Object data() {
    return lone ? tickets.get(0) : tickets;
  }

  /**
   * Makes one recipient's notification.
   *
   * @param tooBig the message's size for the providers where it is too big whatever the token, so
   *     that a megabyte is not written a hundred times
   */
  private ExpoResult submit(
      ExpoMessage message, String token, App app, Instant now, Map<Provider, Integer> tooBig) {
    Address device = ExpoTokens.address(token).orElse(null);
    if (device == null) {
      return ExpoResult.error(
          ExpoResult.NOT_REGISTERED,
          "\"" + Texts.printable(token, 200) + "\" is not an Expo, APNs or FCM push token",
          token);
    }
    Integer known = tooBig.get(device.provider());
    if (known != null) {
      return tooBig(known, token);
    }
    String id = NotificationIds.fresh(now);
    Notification notification = Translation.of(message, device).id(id).app(app.name()).build();
    byte[] value = Json.write(notification);
    if (value.length > MOST_BYTES) {
      if (value.length - Json.write(device.token()).length > MOST_BYTES) {
        tooBig.put(device.provider(), value.length);
      }
      return tooBig(value.length, token);
    }
    try {
      Admission.check(NotificationReader.read(value), app, now);
    } catch (InvalidInput e) {
      return ExpoResult.error(ExpoResult.DEVELOPER_ERROR, requireNonNull(e.getMessage()), token);
    }
    submissions.add(new Submission(app.name(), id, notification, value, 0));
    return ExpoResult.ticket(id);
  }

  private static ExpoResult tooBig(int bytes, String token) {
    return ExpoResult.error(
        ExpoResult.TOO_BIG, "The message is " + bytes + " bytes; a push holds 4096", token);
  }
}
