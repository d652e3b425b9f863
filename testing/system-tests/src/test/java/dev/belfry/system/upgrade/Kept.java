package dev.belfry.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.payloads.Mailboxes;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import jakarta.mail.MessagingException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the release keeps at rest. Today's build must show it as it was, and act on it. */
final class Kept {
  private final Estate estate;
  private final AppClient app;

  Kept(Estate estate) {
    this.estate = estate;
    this.app = estate.app;
  }

  void store() throws MessagingException {
    devices();
    retiredDevice();
    topic();
    template();
    preferencesAndMutes();
    counts();
    history();
    inbox();
    rejectedRequest();
    failedDelivery();
    avatar();
    unsubscribeLink();
  }

  private void devices() {
    Phone phone =
        app.register(
            "zoë/1",
            Provider.APNS,
            """
    {'installationId': 'one', 'platform': 'ios', 'locale': 'pt-BR', 'timeZone': 'Asia/Tokyo',
     'attributes': {'plan': 'pro', 'seats': 12, 'beta': true}}""");
    Stream.of(Provider.FCM, Provider.EXPO, Provider.WEB_PUSH, Provider.SMS)
        .forEach(provider -> app.register("collector", provider));
    Runnable same =
        estate.sameAnswers(
            "/v1/devices?user=" + Api.encode(phone.user()),
            "/v1/devices/" + phone.id(),
            "/v1/devices?user=collector");
    estate.afterwards(
        "devices",
        () -> {
          same.run();
          estate.awaitOnce(
              phone, app.send("{'to': {'segment': {'plan': 'pro'}}, 'body': 'Grüße 😀'}"));
          assertThat(app.register(phone.user(), Provider.APNS, Map.of("token", phone.token())).id())
              .isEqualTo(phone.id());
        });
  }

  private void retiredDevice() {
    Phone phone = estate.iphone("retired");
    estate.requestsFor(phone).next(Fault.status(410, "Unregistered"));
    estate.send(phone, "{}", Status.FAILED);
    Waiting.patiently().until(() -> app.items("/v1/devices?user=retired").isEmpty());
    Runnable same = estate.sameAnswers("/v1/devices?user=retired&state=retired");
    estate.afterwards(
        "a retired device",
        () -> {
          same.run();
          assertThat(estate.whyNot(phone, "{}")).isEqualTo("no-device");
          app.post("/v1/devices/restore", "{'user': 'retired'}").expect(200);
          estate.send(phone, "{}", Status.ACCEPTED);
        });
  }

  private void topic() {
    Phone phone = estate.iphone("member");
    app.put("/v1/topics/news/members/member").expect(200, 201, 204);
    Runnable same = estate.sameAnswers("/v1/topics/news/members", "/v1/topics?user=member");
    estate.afterwards(
        "a topic",
        () -> {
          same.run();
          estate.awaitOnce(phone, app.send("{'to': {'topic': 'news'}, 'body': 'Grüße 😀'}"));
        });
  }

  private void template() {
    Phone phone = app.register("reader", Provider.APNS, "{'locale': 'pt-BR'}");
    app.put("/v1/templates/greeting", "{'body': 'First {{word}}'}").expect(200, 201);
    app.put(
            "/v1/templates/greeting",
            """
    {'body': 'Second', 'variants': [
      {'locale': 'pt', 'body': '{{! a comment }}{{#all}}{{^-first}}, {{/-first}}{{.}}{{/all}}'},
      {'channel': 'email', 'html': '<p>{{word}}</p>'}]}""")
        .expect(200, 201);
    Runnable same = estate.sameAnswers("/v1/templates/greeting", "/v1/templates/greeting/versions");
    estate.afterwards(
        "a template and its versions",
        () -> {
          same.run();
          String request =
              "{'body': null, 'template': '%s', 'variables': {'word': 'Hi', 'all': [1, 2]}}";
          estate.send(phone, request.formatted("greeting@1"), Status.ACCEPTED);
          estate.send(phone, request.formatted("greeting"), Status.ACCEPTED);
          assertThat(phone.pushes())
              .map(push -> push.json().at("/aps/alert/body").asText())
              .containsExactly("First Hi", "1, 2");
        });
  }

  private void preferencesAndMutes() {
    Phone phone = estate.iphone("choosy");
    String path = "/v1/preferences/choosy";
    app.put(
            path,
            """
    {'timeZone': 'Europe/Berlin', 'allowTimeSensitive': false, 'channels': {'email': false},
     'quietHours': [{'from': '22:00', 'to': '07:00', 'days': ['mon'], 'action': 'silence'}],
     'categories': {'like': {'enabled': false}, 'offer': {'cap': {'limit': 5, 'perSeconds': 60}}}}""")
        .expect(200, 201);
    app.put(path + "/mutes/thread/noisy").expect(200);
    app.put(path + "/mutes/sender/7", Map.of("until", Instant.now().plus(Duration.ofDays(1))))
        .expect(200);
    Runnable same = estate.sameAnswers(path, path + "/effective", path + "/mutes");
    estate.afterwards(
        "preferences and mutes",
        () -> {
          same.run();
          assertThat(estate.whyNot(phone, "{'category': 'like'}")).isEqualTo("opted-out");
          assertThat(estate.whyNot(phone, "{'thread': 'noisy'}")).isEqualTo("muted");
          assertThat(estate.whyNot(phone, "{'sender': {'id': 7, 'name': 'Sam'}}"))
              .isEqualTo("muted");
        });
  }

  private void counts() {
    Phone phone = estate.iphone("counted");
    Stream.of("like", "like", "offer")
        .forEach(
            category ->
                estate.send(phone, "{'category': '%s'}".formatted(category), Status.ACCEPTED));
    estate.afterwards(
        "a badge and a cap",
        () -> {
          String third = app.send(Estate.to(phone.user(), "{'category': 'like'}"));
          assertThat(estate.awaitOnce(phone, third).json().at("/aps/badge").asInt()).isEqualTo(3);
          assertThat(estate.whyNot(phone, "{'category': 'offer'}")).isEqualTo("frequency-cap");
        });
  }

  private void history() {
    Phone phone = estate.iphone("historian");
    String id = estate.send(phone, "{}", Status.ACCEPTED);
    app.asUser(phone.user())
        .post("/v1/notifications/" + id + "/events", "{'type': 'opened'}")
        .expect(202);
    app.awaitOutcome(id, Status.OPENED);
    List<String> crowd = IntStream.range(0, 300).mapToObj(number -> "nobody-" + number).toList();
    String large = app.send(Map.of("to", Map.of("users", crowd), "body", "Hi"));
    app.awaitCount(large, Status.SUPPRESSED, crowd.size());
    Runnable same =
        estate.sameAnswers(
            "/v1/notifications/" + id,
            "/v1/notifications?user=historian",
            "/v1/notifications/" + large + "?limit=1000");
    estate.afterwards(
        "the history, and the ids that it knows",
        () -> {
          same.run();
          assertThat(app.get("/v1/stats").expect(200).at("/totals/suppressed").asInt())
              .isGreaterThanOrEqualTo(crowd.size());
          app.send(Estate.to(phone.user(), "{}").put("id", id));
          estate.send(phone, "{}", Status.ACCEPTED);
          assertThat(phone.pushes()).hasSize(2);
        });
  }

  private void inbox() {
    Phone phone = estate.iphone("inboxed");
    String item = "{'route': {'channels': ['inbox']}, 'link': 'app://1', 'data': {'n': 1.50}}";
    String read = estate.send(phone, item, Status.ACCEPTED);
    String unread = estate.send(phone, item, Status.ACCEPTED);
    app.post("/v1/inbox/inboxed/items/" + read + "/read").expect(200);
    Runnable same = estate.sameAnswers("/v1/inbox/inboxed", "/v1/inbox/inboxed/unread-count");
    estate.afterwards(
        "inbox items",
        () -> {
          same.run();
          assertThat(
                  app.post("/v1/inbox/inboxed/items/" + unread + "/read")
                      .expect(200)
                      .required("unread")
                      .asInt())
              .isZero();
          estate.send(phone, item, Status.ACCEPTED);
          assertThat(app.items("/v1/inbox/inboxed")).hasSize(3);
        });
  }

  private void rejectedRequest() {
    Phone phone = estate.iphone("rejected");
    String id = app.publish(Estate.to(phone.user(), "{'body': null, 'template': 'late'}"));
    Runnable same = sameLetter(id);
    estate.afterwards(
        "a request's dead letter",
        () -> {
          same.run();
          app.put("/v1/templates/late", "{'body': 'Grüße 😀'}").expect(200, 201);
          replay(id, phone);
        });
  }

  private void failedDelivery() {
    Phone phone = estate.iphone("refused");
    estate.requestsFor(phone).next(Fault.status(400, "BadCollapseId"));
    String id = estate.send(phone, "{}", Status.FAILED);
    Runnable same = sameLetter(id);
    estate.afterwards(
        "a delivery's dead letter",
        () -> {
          same.run();
          replay(id, phone);
        });
  }

  private Runnable sameLetter(String id) {
    String path = "/v1/dead-letters?notificationId=" + id;
    JsonNode letter =
        Waiting.patiently().until(() -> app.items(path), all -> !all.isEmpty()).get(0);
    return estate.sameAnswers(path, "/v1/dead-letters/" + letter.path("id").asText());
  }

  private void replay(String id, Phone phone) {
    assertThat(
            app.post("/v1/dead-letters/replay", Map.of("notificationId", id))
                .expect(200)
                .path("replayed")
                .asInt())
        .isOne();
    assertThat(phone.awaitPush().json().toString()).contains(id, "Grüße 😀");
    app.awaitOutcome(id, Status.ACCEPTED);
  }

  private void avatar() {
    String url = app.get("/v1/simulator").expect(200).path("portraitsUrl").asText() + "sam.jpg";
    String link =
        app.post("/v1/avatars/prefetch", Map.of("url", url)).expect(200, 202).path("link").asText();
    Waiting.patiently().until(() -> app.get(link).status() == 200);
    estate.afterwards(
        "an avatar's link",
        () -> Waiting.patiently().untilAsserted(() -> app.get(link).expect(200)));
  }

  private void unsubscribeLink() throws MessagingException {
    Mailboxes mailboxes = Mailboxes.of(estate.belfry);
    Phone address = app.register("mailed", Provider.EMAIL, Map.of("token", "mailed@example.com"));
    String mail = "{'route': {'channels': ['email']}}";
    estate.send(address, mail, Status.ACCEPTED);
    String link =
        mailboxes.await(address.token()).getHeader("List-Unsubscribe", null).replaceAll("[<>]", "");
    estate.afterwards(
        "an unsubscribe link",
        () -> {
          estate.belfry.anonymous().post(link).expect(200);
          assertThat(estate.whyNot(address, mail)).isEqualTo("opted-out");
        });
  }
}
