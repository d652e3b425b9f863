package dev.belfry.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Status;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Isolated;

/** The release stores one of everything and is killed. Today's build opens it and finishes it. */
@Tag("outside")
@Isolated
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpgradeTest {
  private static final String SETTINGS =
      """
      belfry:
        kafka: { partitions: 1 }
        console: { simulator-url: "${simulator}" }
        avatars: { allow-private-hosts: [127.0.0.1] }
        preferences: { release-spread: 0s, unsubscribe-secret: an-unsubscribe-secret-for-tests-only }
        retry: { first-delay: 1s, max-delay: 2s }
        smtp: { host: 127.0.0.1, port: "${port:smtp}", tls: none }
        apps:
          shop:
            simulated: [apns, fcm, expo, web-push, sms]
            expo: { receipt-delay: 1s }
            email: { from: shop@example.com }
            categories:
              like: { count-badge: true }
              offer: { cap: { limit: 1, per: 1d } }
              follow: { digest: { window: %ds, body: "{{sender}} and {{others}} others" } }
          paused: { simulated: [fcm] }
          hooked:
            webhooks:
              all:
                url: "http://127.0.0.1:${port:webhook}/all"
                secret: whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=
                first-delay: 1s
                max-delay: 2s
      """
          .formatted(Waits.LEAD.toSeconds());

  private static final Pattern SERIES =
      Pattern.compile(
          "(?m)^((?:belfry|http_server_requests|jvm_memory|process_cpu)\\w*)(\\{.*})? ");
  private static final Pattern LABEL = Pattern.compile("[{,](\\w+)=\"");

  private Standalone belfry;
  private Estate estate;
  private Promises routes;
  private Set<String> topics;
  private Set<String> metrics;

  @BeforeAll
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void storeKillAndUpgrade() throws Exception {
    Setup setup = Instances.setup("upgrade").yaml(SETTINGS).installedIn(Release.build().home());
    belfry = Standalone.start(setup, "--split");
    estate = new Estate(belfry);
    Waits waits = new Waits(estate);
    try (Broker broker = new Broker(belfry.kafka().bootstrapServers())) {
      Unread unread = new Unread(estate, broker);
      routes = routes();
      topics = broker.topics();
      new Kept(estate).store();
      unread.prepare();
      waits.store();
      metrics = metrics();
      unread.leaveAndKill();
    }
    waits.assertUnfinished();
    belfry.startAs(setup.installedIn(Checkout.root()));
  }

  @AfterAll
  void stop() {
    if (belfry != null) {
      belfry.close();
    }
  }

  @TestFactory
  @Order(1)
  List<DynamicTest> whatTheReleaseLeftIsOpenedAndFinished() {
    return estate.checks();
  }

  @Test
  void nothingThatItLeftCrashedAStage() {
    assertThat(belfry.admin().items("/v1/dead-letters?reason=internal-error")).isEmpty();
  }

  @Test
  void itsRoutesTakeAndGiveAllThatTheyDid() {
    Promises today = routes();

    assertThat(routes.offered)
        .isNotEmpty()
        .filteredOn(promise -> !today.offered.contains(promise))
        .as("withdrawn")
        .isEmpty();
    assertThat(today.demanded.keySet())
        .filteredOn(
            place ->
                routes.offered.contains(today.demanded.get(place))
                    && !routes.demanded.containsKey(place))
        .as("newly required")
        .isEmpty();
  }

  @Test
  void itsTopicsAreStillMade() {
    assertThat(InnerTopics.all()).containsAll(topics);
  }

  /** Many series appear only with their first event, so this causes each kind once more. */
  @Test
  void itsMetricsAreStillServedWithTheirLabels() {
    Phone phone = estate.iphone("measured");
    estate
        .requestsFor(phone)
        .next(Fault.status(429, "TooManyRequests"), Fault.status(400, "BadCollapseId"));
    estate.send(phone, "{}", Status.FAILED);

    assertThat(metrics).contains("belfry_outcomes_total status");
    Waiting.patiently()
        .untilAsserted(
            () -> {
              Set<String> today = metrics();
              assertThat(metrics).filteredOn(name -> !today.contains(name)).isEmpty();
            });
  }

  private Promises routes() {
    return new Promises(belfry.anonymous().get("/docs/openapi.json").expect(200));
  }

  /** Each metric's name, alone and with each of its labels. */
  private Set<String> metrics() {
    Set<String> names = new TreeSet<>();
    SERIES
        .matcher(belfry.metrics())
        .results()
        .forEach(
            series -> {
              names.add(series.group(1));
              LABEL
                  .matcher(series.group())
                  .results()
                  .forEach(label -> names.add(series.group(1) + " " + label.group(1)));
            });
    return names;
  }
}
