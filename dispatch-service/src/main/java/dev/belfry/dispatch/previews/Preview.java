package dev.belfry.dispatch.previews;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.payload.Warning;
import dev.belfry.dispatch.payload.Wording;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one provider would be sent, or why it could not be. */
record Preview(
    Provider provider,
    @Nullable Wording text,
    @Nullable Map<String, String> headers,
    @Nullable JsonNode body,
    @Nullable Integer size,
    @Nullable Integer limit,
    List<Note> warnings,
    @Nullable Failure failure) {

  record Note(Warning code, String detail) {}

  /** As the delivery's {@code failed} outcome would give it. */
  record Failure(String reason, String detail) {}

  static Preview of(Provider provider, Rendered request) {
    return new Preview(
        provider,
        textIn(provider, request.body()),
        request.headers(),
        request.body(),
        request.size(),
        request.limit(),
        request.warnings().stream().map(code -> new Note(code, code.detail())).toList(),
        null);
  }

  static Preview of(Provider provider, Unsendable cause) {
    Failure failure = new Failure(cause.reason(), cause.detail());
    return new Preview(provider, null, null, null, null, null, List.of(), failure);
  }

  /** Read back from the request, so that it shows the cuts and the raw overrides. */
  private static Wording textIn(Provider provider, JsonNode body) {
    return switch (provider) {
      case APNS -> alertIn(body.at("/aps/alert"));
      case FCM -> textInFcm(body.path("message"));
      case EMAIL -> new Wording(first(body, "/subject"), null, first(body, "/text"));
      case SMS -> new Wording(null, null, first(body, "/Body"));
      case EXPO, WEB_PUSH, INBOX -> alertIn(body);
    };
  }

  private static Wording alertIn(JsonNode alert) {
    return new Wording(
        first(alert, "/title"), first(alert, "/subtitle"), first(alert, "/body", ""));
  }

  private static Wording textInFcm(JsonNode message) {
    if (!message.has("android") && message.has("apns")) {
      return alertIn(message.at("/apns/payload/aps/alert"));
    }
    return new Wording(
        first(message, "/android/notification/title", "/notification/title", "/data/title"),
        null,
        first(message, "/android/notification/body", "/notification/body", "/data/message"));
  }

  private static @Nullable String first(JsonNode node, String... pointers) {
    return Stream.of(pointers)
        .map(pointer -> node.at(pointer).textValue())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
