package dev.belfry.preference.decision;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.TestApp;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.preference.choices.PreferencesReader;
import dev.belfry.preference.holds.Hold;
import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.preference.tallies.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One user, and the notifications that reach the rules for them, one after another. */
final class Scene {
  /** A Thursday. */
  static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  Instant now = NOON;
  Duration spread = Duration.ZERO;
  String user = "ann";
  String deviceZone = "UTC";
  List<Provider> providers = List.of(Provider.APNS);
  Preferences preferences = Preferences.DEFAULTS;
  boolean threadMuted;
  boolean senderMuted;
  boolean seen;
  boolean narrowed;
  Tally tally = Tally.ZERO;

  private final Map<String, CountedNotification> counted = new HashMap<>();
  private int messages;

  Scene choosing(String patch) {
    preferences = PreferencesReader.patch(preferences, TestApp.json(patch));
    return this;
  }

  Scene with(Provider... providers) {
    this.providers = List.of(providers);
    return this;
  }

  Scene after(Duration time) {
    now = now.plus(time);
    return this;
  }

  /** A new message, which has a body unless it sets one to null. */
  Message message(String fields) {
    ObjectNode request =
        TestApp.json("{'to': {'users': ['ann']}, 'body': 'Hi'}").setAll(TestApp.json(fields));
    return new Message(
        "app",
        "n" + ++messages,
        NotificationReader.read(request),
        Lane.EXPRESS,
        now,
        now,
        null,
        null);
  }

  Decision send(String fields) {
    return decide(message(fields), null);
  }

  Decision release(Decision held) {
    Hold hold = hold(held);
    now = hold.outcome().until();
    return decide(hold.request().message(), hold.request().resume());
  }

  Decision decide(Message message, Resume resume) {
    List<Device> devices =
        providers.stream()
            .map(provider -> Device.of(provider.wire(), Address.of(provider, "token")))
            .toList();
    Facts facts =
        new Facts(
            new Recipient(message, user, devices, deviceZone, narrowed, resume),
            TestApp.SETTINGS,
            Category.of(message.content().category(), TestApp.SETTINGS, preferences),
            threadMuted,
            senderMuted,
            seen);
    Counts counts = new Counts(facts.needsTally() ? tally : null, counted.get(message.id()));
    Decision decision = new Rules(spread).decide(facts, counts, now);
    if (decision.counts() != null) {
      tally = decision.counts().tally();
      counted.put(message.id(), decision.counts().entry());
    }
    return decision;
  }

  static Hold hold(Decision decision) {
    return ((Decision.Wait) decision.verdict()).hold();
  }

  static Presentation looks(Decision decision) {
    return decision.deliveries().get(0).presentation();
  }

  /** One word for a decision: sent, silenced, or the status or reason in the history. */
  static String word(Decision decision) {
    if (decision.verdict() instanceof Decision.Send) {
      return looks(decision).quiet() ? "silenced" : "sent";
    }
    Outcome outcome = outcome(decision);
    return outcome.status() == Status.SUPPRESSED ? outcome.reason() : outcome.status().wire();
  }

  static Outcome outcome(Decision decision) {
    return decision.verdict() instanceof Decision.Wait wait
        ? wait.hold().outcome()
        : decision.outcomes().get(0);
  }
}
