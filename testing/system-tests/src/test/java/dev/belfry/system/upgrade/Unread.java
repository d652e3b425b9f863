package dev.belfry.system.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.payloads.Mailboxes;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Programs;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Leaves unread records on every topic. The release's services are frozen from the end of the
 * pipeline to its start, so that each writes for one that no longer reads. Where a topic leads
 * backwards, a record that the release wrote there is published again with one word changed.
 */
final class Unread {
  private static final List<String> URGENCIES = List.of("normal", "low");

  private final Estate estate;
  private final AppClient app;
  private final Broker broker;
  private final List<ProcessHandle> frozen = new ArrayList<>();
  private final List<ProducerRecord<byte[], byte[]>> copies = new ArrayList<>();
  private final Map<String, Long> read = new TreeMap<>();

  Unread(Estate estate, Broker broker) {
    this.estate = estate;
    this.app = estate.app;
    this.broker = broker;
  }

  /** The part that needs every service. */
  void prepare() {
    outcome();
    retirement();
    routeProgress();
    URGENCIES.forEach(this::inboxDelivery);
  }

  void leaveAndKill() throws IOException {
    Phone erased = estate.iphone("erased");
    estate.quietUntil(erased, Instant.now().plus(Duration.ofHours(2)));
    estate.send(erased, "{}", Status.HELD);
    Phone cancelling = estate.iphone("regretful");
    estate.quietUntil(cancelling, Instant.now().plus(Duration.ofHours(2)));
    String cancelled = estate.send(cancelling, "{}", Status.HELD);
    List<Phone> phones = Stream.of("one", "two").map(estate::iphone).toList();
    try {
      freeze("dispatch-service", "belfry\\.(deliveries\\.(?!inbox).*|dead-letters)");
      URGENCIES.forEach(this::deliveries);
      freeze("avatar-cache-service", "belfry\\.avatars");
      freeze("preference-service", "belfry\\.(recipients.*|route-progress)");
      URGENCIES.forEach(urgency -> bundle("recipients", urgency, phones));
      freeze("token-service", "belfry\\.(requests.*|retirements|commands)");
      URGENCIES.forEach(urgency -> bundle("requests", urgency, phones));
      commands(cancelled);
      deadLetter();
      avatar();
      freeze("gateway-service", "belfry\\.(notifications|outcomes|deliveries\\.inbox.*)");
      String id = app.publish(Estate.to(phones.get(0).user(), "{}"));
      estate.afterwards("an unread notification", () -> estate.awaitOnce(phones.get(0), id));
      copies.forEach(estate.belfry.kafka()::publish);

      assertThat(read).containsOnlyKeys(broker.topics());
      read.forEach((topic, size) -> assertThat(broker.size(topic)).as(topic).isGreaterThan(size));
    } finally {
      estate.belfry.kill();
      frozen.forEach(ProcessHandle::destroyForcibly);
    }
  }

  /** Stops a service dead once it has caught up. Had it ended, {@code up} would start it again. */
  private void freeze(String service, String itsTopics) throws IOException {
    List<String> topics =
        broker.topics().stream().filter(topic -> topic.matches(itsTopics)).toList();
    for (String topic : topics) {
      Waiting.patiently()
          .alias(topic)
          .until(() -> broker.size(topic) == 0 || broker.consumed(topic, "belfry."));
    }
    ProcessHandle process =
        ProcessHandle.of(estate.belfry.pid())
            .orElseThrow()
            .descendants()
            .filter(
                each -> each.info().commandLine().orElse("").contains("/" + service + "/target/"))
            .findFirst()
            .orElseThrow();
    frozen.add(process);
    Programs.run("bash", "-c", "kill -STOP " + process.pid());
    topics.forEach(topic -> read.put(topic, broker.size(topic)));
  }

  private void deliveries(String urgency) {
    String user = "everywhere-" + urgency;
    List<Provider> providers =
        List.of(Provider.APNS, Provider.FCM, Provider.EXPO, Provider.WEB_PUSH, Provider.SMS);
    List<Phone> phones = providers.stream().map(provider -> app.register(user, provider)).toList();
    Phone email = app.register(user, Provider.EMAIL, Map.of("token", user + "@example.com"));
    String id =
        app.send(
            Estate.to(user, "{'route': {'channels': ['push', 'sms', 'email']}}")
                .put("urgency", urgency));
    Stream.concat(providers.stream(), Stream.of(Provider.EMAIL))
        .forEach(provider -> written(onLane("deliveries." + provider.wire(), urgency), id));
    estate.afterwards(
        "unread deliveries, " + urgency,
        () -> {
          estate.awaitCounts(id, "{'accepted': 6}");
          assertThat(phones).allSatisfy(phone -> assertThat(phone.pushes()).hasSize(1));
          assertThat(Mailboxes.of(estate.belfry).mailFor(email.token())).hasSize(1);
        });
  }

  /** So many recipients that they share records. */
  private void bundle(String topic, String urgency, List<Phone> phones) {
    List<String> users =
        Stream.concat(
                IntStream.range(0, 20).mapToObj(number -> "absent-" + number),
                phones.stream().map(Phone::user))
            .toList();
    String id = app.send(Map.of("to", Map.of("users", users), "body", "Hi", "urgency", urgency));
    written(onLane(topic, urgency), id);
    estate.afterwards(
        "unread " + topic + ", " + urgency,
        () -> {
          estate.awaitCounts(id, "{'accepted': 2, 'suppressed': 20}");
          assertThat(phones)
              .allSatisfy(
                  phone ->
                      assertThat(phone.pushes())
                          .filteredOn(push -> push.body().contains(id))
                          .hasSize(1));
        });
  }

  private void commands(String cancelled) {
    app.delete("/v1/notifications/" + cancelled).expect(202);
    estate.afterwards(
        "an unread cancellation", () -> estate.awaitCounts(cancelled, "{'cancelled': 1}"));
    app.delete("/v1/users/erased").expect(202);
    estate.afterwards(
        "an unread erasure",
        () ->
            Waiting.patiently()
                .untilAsserted(
                    () -> {
                      assertThat(app.items("/v1/devices?user=erased")).isEmpty();
                      assertThat(app.items("/v1/notifications?user=erased")).isEmpty();
                      assertThat(app.get("/v1/preferences/erased").expect(200).path("quietHours"))
                          .isEmpty();
                    }));
  }

  private void deadLetter() {
    String id = app.publish(Estate.to("careless", "{'ttl': -1}"));
    written("belfry.dead-letters", id);
    estate.afterwards(
        "an unread dead letter",
        () ->
            Waiting.patiently()
                .until(() -> app.items("/v1/dead-letters?notificationId=" + id).size() == 1));
  }

  private void avatar() {
    String url = app.get("/v1/simulator").expect(200).path("portraitsUrl").asText() + "eve.jpg";
    app.send(Estate.to("nobody", "{'sender': {'name': 'Eve', 'avatarUrl': '%s'}}".formatted(url)));
    String link = Json.parse(written("belfry.avatars", url).value()).findPath("link").asText();
    estate.afterwards(
        "an unread avatar",
        () -> Waiting.patiently().untilAsserted(() -> app.get("/avatars/" + link).expect(200)));
  }

  private void outcome() {
    String id = estate.send(estate.iphone("reporter"), "{}", Status.ACCEPTED);
    copy("belfry.outcomes", id, "accepted", "received");
    estate.afterwards("an unread outcome", () -> app.awaitOutcome(id, Status.RECEIVED));
  }

  private void retirement() {
    Phone gone = estate.iphone("gone");
    Phone going = estate.iphone("going");
    estate.requestsFor(gone).next(Fault.status(410, "Unregistered"));
    estate.send(gone, "{}", Status.FAILED);
    copy("belfry.retirements", gone.token(), gone.token(), going.token());
    estate.afterwards(
        "an unread retirement",
        () ->
            Waiting.patiently()
                .until(() -> app.items("/v1/devices?user=going&state=retired").size() == 1));
  }

  private void routeProgress() {
    Phone phone = estate.iphone("routed");
    Phone sms = app.register(phone.user(), Provider.SMS);
    String route =
        "{'route': {'mode': 'first', 'channels': ['push', 'sms'], 'escalateAfter': 3600}}";
    String watched = estate.send(phone, route, Status.ACCEPTED);
    estate.requestsFor(phone).next(Fault.status(400, "BadCollapseId"));
    String failed = estate.send(phone, route, Status.ACCEPTED);
    copy("belfry.route-progress", failed, failed, watched);
    estate.afterwards("a route's unread failure", () -> assertThat(sms.awaitPushes(2)).hasSize(2));
  }

  private void inboxDelivery(String urgency) {
    String user = "inbox-" + urgency;
    String id =
        app.send(Estate.to(user, "{'route': {'channels': ['inbox']}}").put("urgency", urgency));
    copy(onLane("deliveries.inbox", urgency), id, id, "copy-" + id);
    estate.afterwards(
        "an unread inbox item, " + urgency,
        () -> Waiting.patiently().until(() -> app.items("/v1/inbox/" + user).size() == 2));
  }

  private void copy(String topic, String holding, String word, String replacement) {
    ConsumerRecord<byte[], byte[]> original = written(topic, holding);
    byte[] value = new String(original.value(), UTF_8).replace(word, replacement).getBytes(UTF_8);
    copies.add(
        new ProducerRecord<>(
            topic, original.partition(), original.key(), value, original.headers()));
  }

  private ConsumerRecord<byte[], byte[]> written(String topic, String holding) {
    return Waiting.patiently()
        .alias(holding + " on " + topic)
        .until(
            () ->
                estate.belfry.kafka().records(topic).stream()
                    .filter(record -> new String(record.value(), UTF_8).contains(holding))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  /** The release's names are spelled out, so that a change to today's cannot hide here. */
  private static String onLane(String topic, String urgency) {
    return "belfry." + topic + (urgency.equals("low") ? ".bulk" : "");
  }
}
