package dev.belfry.preference.digests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.templates.Variants;
import dev.belfry.preference.TestApp;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.DigestSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class DigestTextTest {
  private static final DigestSettings FOLLOW = TestApp.SETTINGS.categories().get("follow").digest();
  private static final UUID WINDOW = new UUID(1, 2);

  @Test
  void itNamesTheLatestSenderAndCountsTheRest() {
    Message digest = digest("Sam", 12);
    assertThat(digest.id()).isEqualTo("digest-" + WINDOW);
    assertThat(digest.content().title()).isEqualTo("12 new followers");
    assertThat(digest.content().body()).isEqualTo("Sam and 11 others follow you");
    assertThat(digest.content().link()).isEqualTo("app://followers");
    assertThat(digest.content().data().path("digestCount").asInt()).isEqualTo(12);
  }

  @Test
  void aNameStaysText() {
    assertThat(digest("$1 {{count}} \\ <b>", 3).content().body())
        .isEqualTo("$1 {{count}} \\ <b> and 2 others follow you");
  }

  @Test
  void eachDeviceReadsItsOwnLanguage() {
    Message digest = digest(null, 3);
    assertThat(Variants.apply(digest, Channel.PUSH, "de-AT").body())
        .isEqualTo("Jemand und 2 weitere folgen dir");
    assertThat(Variants.apply(digest, Channel.PUSH, "fr").body())
        .isEqualTo("Someone and 2 others follow you");
  }

  @Test
  void aLoneGatheredEventKeepsItsOwnText() {
    assertThat(digest("Sam", 2).content().body()).isEqualTo("A new follower");
  }

  @Test
  void anUnknownPlaceholderIsRefusedByName() {
    assertThatThrownBy(
            () ->
                new DigestSettings(
                    Duration.ofMinutes(1), false, null, "{{name}} likes it", "Someone", Map.of()))
        .isInstanceOf(BadSetting.class)
        .hasMessageStartingWith("body has {{name}}");
  }

  private static Message digest(String sender, int count) {
    Notification event =
        Notification.builder()
            .body("A new follower")
            .link("app://followers")
            .sender(new Sender("7", sender, null))
            .build();
    Message latest =
        new Message("app", "n", event, Lane.EXPRESS, Instant.EPOCH, Instant.EPOCH, null, null);
    return DigestText.write(WINDOW, latest, count, FOLLOW, Instant.EPOCH.plusSeconds(600));
  }
}
