package dev.belfry.preference.decision;

import static dev.belfry.contract.Provider.APNS;
import static dev.belfry.contract.Provider.EMAIL;
import static dev.belfry.contract.Provider.FCM;
import static dev.belfry.contract.Provider.INBOX;
import static dev.belfry.contract.Provider.SMS;
import static dev.belfry.preference.decision.Scene.looks;
import static dev.belfry.preference.decision.Scene.outcome;
import static dev.belfry.preference.decision.Scene.word;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Delivery;
import dev.belfry.preference.routing.RouteStep;
import java.util.List;
import org.junit.jupiter.api.Test;

class RoutingTest {
  private static final String ORDER = "{'category': 'orders'}";
  private static final String EVERYWHERE =
      "{'route': {'channels': ['push', 'inbox', 'email', 'sms']}}";

  private final Scene scene = new Scene().with(APNS, FCM, SMS, EMAIL);

  @Test
  void theDefaultRouteIsPush() {
    assertThat(providers(scene.send("{}"))).containsExactly(APNS, FCM);
  }

  @Test
  void allUsesEveryChannelThatIsOnAndNamesTheSwitchOfTheOthers() {
    Decision decision = scene.choosing("{'channels': {'email': false}}").send(EVERYWHERE);
    assertThat(providers(decision)).containsExactly(APNS, FCM, INBOX, SMS);
    assertThat(decision.deliveries()).noneMatch(Delivery::followed);
    assertThat(outcome(decision))
        .extracting(Outcome::provider, Outcome::reason, Outcome::detail)
        .containsExactly(EMAIL, "opted-out", "channels.email");
  }

  @Test
  void firstSkipsAChannelWithoutADeviceOrSwitchedOff() {
    assertThat(providers(scene.with(SMS, EMAIL).send(ORDER))).containsExactly(SMS);
    scene.choosing("{'categories': {'orders': {'channels': {'sms': false}}}}");
    assertThat(providers(scene.send(ORDER))).containsExactly(EMAIL);
    assertThat(outcome(scene.with(SMS).send(ORDER)).detail())
        .isEqualTo("categories.orders.channels.sms");
  }

  @Test
  void firstIsWatchedWhileAFurtherChannelCouldTakeOver() {
    Decision push = scene.send(ORDER);
    assertThat(push.deliveries()).allMatch(Delivery::followed);
    assertThat(watch(push).devices()).containsExactly("apns", "fcm");
    assertThat(watch(push).dueAt()).isEqualTo(scene.now.plusSeconds(300));

    Decision sms = escalate(push);
    assertThat(providers(sms)).containsExactly(SMS);
    Decision email = escalate(sms);
    assertThat(providers(email)).containsExactly(EMAIL);
    assertThat(watch(email)).isNull();
    assertThat(watch(scene.with(APNS).send(ORDER))).isNull();
  }

  @Test
  void anEscalationIsNotCountedOrCappedAgain() {
    scene.send("{'category': 'offer'}");
    Decision sms =
        scene.send(
            "{'category': 'offer', 'route': {'mode': 'first', 'channels': ['sms', 'push']}}");
    assertThat(looks(escalate(sms)).badge()).isEqualTo(2);
    assertThat(scene.tally.badge()).isEqualTo(2);
  }

  @Test
  void anEscalationWaitsOutQuietHoursAndEndsIfSeenMeanwhile() {
    Decision push = scene.send(ORDER);
    scene.choosing("{'quietHours': [{'from': '11:00', 'to': '13:00'}]}");
    Decision held = escalate(push);
    assertThat(providers(scene.release(held))).containsExactly(SMS);
    scene.seen = true;
    assertThat(word(scene.release(held))).isEqualTo("already-seen");
  }

  @Test
  void theInboxGetsItsCopyAtOnceAndOnlyOnce() {
    Decision held =
        scene.choosing("{'quietHours': [{'from': '11:00', 'to': '13:00'}]}").send(EVERYWHERE);
    assertThat(providers(held)).containsExactly(INBOX);
    assertThat(word(scene.send("{'route': {'channels': ['inbox']}}"))).isEqualTo("sent");
    assertThat(providers(scene.release(held))).containsExactly(APNS, FCM, EMAIL, SMS);
    assertThat(providers(scene.choosing("{'enabled': false}").send(EVERYWHERE))).isEmpty();
  }

  @Test
  void whatCannotBeReadGoesOnlyByPush() {
    assertThat(
            providers(
                scene.send("{'kind': 'silent', 'route': {'channels': ['sms', 'inbox', 'push']}}")))
        .containsExactly(APNS, FCM);
  }

  private Decision escalate(Decision sent) {
    return scene.decide(watch(sent).escalation().message(), watch(sent).escalation().resume());
  }

  private static RouteStep watch(Decision sent) {
    return ((Decision.Send) sent.verdict()).watch();
  }

  private static List<Provider> providers(Decision decision) {
    return decision.deliveries().stream().map(Delivery::provider).toList();
  }
}
