package dev.belfry.preference.decision;

import static dev.belfry.preference.decision.Scene.looks;
import static dev.belfry.preference.decision.Scene.outcome;
import static dev.belfry.preference.decision.Scene.word;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Resume;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecedenceTest {
  private final Scene scene = new Scene();

  @Test
  void eachRuleGivesTheReasonOnceThoseBeforeItAreLifted() {
    String follow = "{'category': 'follow', 'ttl': 7200}";
    scene
        .choosing("{'categories': {'follow': {'cap': {'limit': 1, 'perSeconds': 3600}}}}")
        .send(follow);
    scene
        .with()
        .choosing(
            """
        {'enabled': false, 'categories': {'follow': {'enabled': false}}, 'pausedUntil': '2027-01-01T00:00:00Z',
         'quietHours': [{'from': '11:00', 'to': '13:00'}]}""");
    scene.senderMuted = true;
    scene.threadMuted = true;
    Message stale = scene.message(follow).dueFrom(Instant.EPOCH);

    assertThat(word(scene.send("{'category': 'follow', 'sendAtLocal': '2026-02-01T09:00'}")))
        .isEqualTo("scheduled");
    assertThat(word(scene.decide(stale, null))).isEqualTo("expired");
    assertThat(outcome(scene.send(follow)).detail()).isEqualTo("enabled");
    scene.choosing("{'enabled': true}");
    assertThat(outcome(scene.send(follow)).detail()).isEqualTo("categories.follow.enabled");
    scene.choosing("{'categories': {'follow': {'enabled': null}}}");
    assertThat(outcome(scene.send(follow)).detail()).isEqualTo("sender");
    scene.senderMuted = false;
    assertThat(outcome(scene.send(follow)).detail()).isEqualTo("thread");
    scene.threadMuted = false;
    assertThat(word(scene.send(follow))).isEqualTo("no-device");
    assertThat(word(scene.with(Provider.APNS).send(follow))).isEqualTo("paused");
    assertThat(word(scene.choosing("{'pausedUntil': null}").send(follow))).isEqualTo("held");
    assertThat(word(scene.choosing("{'quietHours': null}").send(follow))).isEqualTo("digested");
    assertThat(word(scene.after(Duration.ofMinutes(10)).send(follow))).isEqualTo("frequency-cap");
    assertThat(word(scene.after(Duration.ofHours(1)).send(follow))).isEqualTo("sent");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      off by default       | {}                                             | news     | opted-out
      turned on            | {'categories': {'news': {'enabled': true}}}    | news     | sent
      unlisted, turned off | {'categories': {'other': {'enabled': false}}}  | other    | opted-out
      another turned off   | {'categories': {'other': {'enabled': false}}}  | like     | sent
      push off             | {'channels': {'push': false}}                  | like     | opted-out
      mandatory, all off   | {'enabled': false, 'channels': {'push': false}} | security | sent
      mandatory, itself off | {'categories': {'security': {'enabled': false}}} | security | sent
      """)
  void categoriesHaveDefaultsThatTheUserOverrides(
      String name, String choices, String category, String expected) {
    assertThat(word(scene.choosing(choices).send("{'category': '%s'}".formatted(category))))
        .isEqualTo(expected);
  }

  @Test
  void aMentionPassesAMutedThreadButNotAMutedSender() {
    scene.threadMuted = true;
    assertThat(word(scene.send("{'category': 'mention'}"))).isEqualTo("sent");
    scene.senderMuted = true;
    assertThat(word(scene.send("{'category': 'mention'}"))).isEqualTo("muted");
    assertThat(word(scene.send("{'category': 'security'}"))).isEqualTo("sent");
  }

  @ParameterizedTest(name = "{0}, user wants sound {1}, request asks for {2}")
  @CsvSource({
    "chat-message,      ,         , dm.aiff,   chat-messages",
    "chat-message, false,         ,        ,   chat-messages-muted",
    "chat-message, false, pop.aiff,        ,   chat-messages-muted",
    "chat-message,  true,     none,        ,   chat-messages-muted",
    "chat-message,      , pop.aiff, pop.aiff,  chat-messages",
    "like,              ,         ,         ,  like",
    "like,          true,         , default,   like",
    "like,              , pop.aiff, pop.aiff,  like",
    "reminder,          ,         ,         ,  reminders",
    "reminder,      true,         , bell.aiff, reminders",
    "unlisted,          ,         , default,",
  })
  void theCategoryPicksSoundAndAndroidChannel(
      String category, Boolean wants, String asked, String sound, String channel) {
    scene.choosing("{'categories': {'%s': {'sound': %s}}}".formatted(category, wants));
    String request =
        "{'category': '%s', 'sound': %s}"
            .formatted(category, asked == null ? null : "'" + asked + "'");
    assertThat(looks(scene.send(request)))
        .extracting(Presentation::sound, Presentation::androidChannel)
        .containsExactly(sound, channel);
  }

  @Test
  void aRetryIsCheckedAgainButNotCountedAgain() {
    Message like = scene.message("{'category': 'like'}");
    Delivery first = scene.decide(like, null).deliveries().get(0);
    Attempt second = new Attempt(1, scene.now, 0);
    Resume retry = first.again(second).resume();

    assertThat(scene.decide(like, retry).deliveries())
        .containsExactly(
            new Delivery(like, "ann", first.device(), first.presentation(), second, false));
    assertThat(scene.tally.badge()).isEqualTo(1);

    Decision held =
        scene.choosing("{'quietHours': [{'from': '11:00', 'to': '13:00'}]}").decide(like, retry);
    assertThat(outcome(held).deviceId()).isEqualTo("apns");
    assertThat(scene.release(held).deliveries().get(0).attempt()).isEqualTo(second);

    assertThat(outcome(scene.with().decide(like, retry)))
        .extracting(Outcome::reason, Outcome::deviceId)
        .containsExactly("no-device", "apns");
    assertThat(
            word(
                scene
                    .with(Provider.APNS)
                    .choosing("{'channels': {'push': false}}")
                    .decide(like, retry)))
        .isEqualTo("opted-out");
  }
}
