package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.gateway.inbox.InboxItems;
import dev.belfry.gateway.intake.Admission;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.gateway.templates.Templates;
import dev.belfry.kit.kafka.InnerRecords;
import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A request is refused, or it survives every inner format and every provider's renderer. */
class RequestsFuzzTest {
  private static final JsonNode TEMPLATE =
      Json.object()
          .put("title", "{{a}}")
          .put("body", "{{a}} {{#l}}{{.}}{{n}}{{/l}}")
          .put("html", "<p>{{a}}</p>");

  /** As a backend would read it, with Jackson's usual limits. */
  private static final ObjectMapper PLAIN =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  /** 1e0 is written as 1, which is the same number in another type of node. */
  private static final Comparator<JsonNode> BY_VALUE =
      (one, other) ->
          one.isNumber() && other.isNumber()
              ? one.decimalValue().compareTo(other.decimalValue())
              : one.equals(other) ? 0 : 1;

  @Test
  void anyRequestIsRefusedOrCarriedUnchanged() {
    Fuzz.run(
        1000,
        Mutator.ofJson(
            """
            {'id': 'a', 'to': {'users': ['ann', 7]}, 'title': 'T', 'subtitle': 'S', 'body': 'B',
             'category': 'chat', 'thread': 't', 'link': 'https://example.com', 'collapseKey': 'k',
             'sender': {'id': 's', 'name': 'Sam'}, 'group': {'name': 'G'}, 'data': {'n': 1, 's': 'x'}}""",
            """
            {'to': {'topic': 't'}, 'template': 't', 'variables': {'a': 'x', 'n': 1, 'l': [1, 'b']},
             'sendAtLocal': '2030-01-31T09:00:00.000000001', 'data': {'l': [1.5]}}""",
            """
            {'to': {'segment': {'plan': 1}}, 'localization': {'bodyKey': 'K', 'bodyArgs': [1, 'a']},
             'badge': 1, 'ttl': 60, 'urgency': 'critical', 'sound': {'name': 'a', 'volume': 0.5},
             'route': {'mode': 'first', 'channels': ['push', 'sms'], 'escalateAfter': 60}}""",
            """
            {'to': {'everyone': true}, 'body': 'B', 'imageUrl': 'https://example.com/a.png',
             'apns': {'aps': {'mutable-content': 1, 'alert': {'body': 'A'}}}, 'expo': {'title': 'E'},
             'fcm': {'data': {'n': 1}, 'android': {'data': {'s': 'x'}}, 'apns': {'headers': {}}}}""",
            """
            {'to': {'devices': [{'provider': 'apns', 'token': 'ab12'}]}, 'kind': 'live-activity',
             'sendAt': '2030-01-31T09:00:00Z', 'liveActivity': {'event': 'start', 'timestamp': 1,
               'contentState': {'n': 1}, 'attributesType': 'A', 'attributes': {'s': 'x'},
               'relevanceScore': 1}}""",
            "{'to': {'users': ['ann']}, 'kind': 'voip', 'body': 'B', 'data': {'n': 1, 'o': {}}}",
            "{'to': {'users': ['ann']}, 'kind': 'silent', 'data': {'n': 1, 'l': []}}"),
        InvalidInput.class,
        body -> {
          Notification request = NotificationReader.read(body);
          Admission.check(request, Apps.STANDARD, Apps.NOW);
          Message message = message(request);
          // From here on, a refusal would come too late.
          assertThatNoException().isThrownBy(() -> follow(message, request.to(), body.length));
        });
  }

  private static Message message(Notification request) {
    Filled filled = request.template() == null ? null : Templates.fill(TEMPLATE, request);
    return new Message(
        "standard",
        "id",
        request,
        Lane.EXPRESS,
        Apps.NOW,
        Apps.NOW,
        filled == null ? null : filled.variants(),
        null);
  }

  private static void follow(Message message, Audience to, int pick) throws IOException {
    Request request = new Request(message, to, null);
    checkCarried(request, Request.class);
    checkSame(Timer.release(new UUID(0, 0), Apps.NOW, request).read(Request.class), request);
    byte[] value = Json.write(request);
    DeadLetter letter =
        DeadLetter.of(new UUID(0, 0), request, "reason", "", Apps.NOW, "topic", "key", value);
    assertThat(Json.read(Json.write(letter), DeadLetter.class)).isEqualTo(letter);

    checkCarried(
        new Recipient(message, "ann", List.of(Device.INBOX), null, false, null), Recipient.class);
    Presentation presentation = new Presentation("default", null, 1, false);
    Delivery delivery =
        checkCarried(
            new Delivery(message, "ann", Device.INBOX, presentation, Attempt.FIRST, false),
            Delivery.class);

    JsonNode data = message.content().data();
    JsonNode item = PLAIN.readTree(Json.write(InboxItems.shown(delivery)));
    assertThat(data == null || data.equals(BY_VALUE, item.path("data"))).as("inbox").isTrue();
    Renderers.check(delivery, pick, (sent, own) -> sent.equals(BY_VALUE, own));
  }

  /** Alone, in a bundle, and after the bundle has been split. */
  private static <T extends Carrier> T checkCarried(T carrier, Class<T> type) {
    T alone = InnerRecords.read(InnerRecords.write(List.of(carrier)), type).get(0);
    checkSame(alone, carrier);
    List<byte[]> pieces = InnerRecords.split(InnerRecords.write(List.of(carrier, carrier)), type);
    assertThat(pieces).hasSize(2);
    checkSame(InnerRecords.read(pieces.get(1), type).get(0), carrier);
    return alone;
  }

  private static void checkSame(Carrier read, Carrier written) {
    assertThat(Arrays.mismatch(Json.write(read), Json.write(written)))
        .as("where the %s differs", written.getClass().getSimpleName())
        .isEqualTo(-1);
  }

  /** Kept for good, these names would take more than this module's heap. */
  @Test
  void theNamesInRequestsAreNotKept() {
    for (int request = 0; request < 2500; request++) {
      String name = request + "x".repeat(49_000);
      byte[] body =
          ("{\"to\":{\"topic\":\"t\"},\"body\":\"B\",\"data\":{\"" + name + "\":1}}")
              .getBytes(UTF_8);
      Notification read = NotificationReader.read(body);

      assertThat(Json.read(Json.write(read), Notification.class).data().has(name)).isTrue();
    }
  }
}
