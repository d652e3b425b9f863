package dev.belfry.pipeline.avatars;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Group;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.settings.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AvatarLinksTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final String SAM = "https://example.com/sam.jpg";
  private static final Notification CHAT =
      Notification.builder()
          .body("Hi")
          .sender(new Sender("user-7", "Sam", SAM))
          .group(new Group(null, "Squad", "https://example.com/squad.jpg"))
          .build();

  private final AvatarLinks links = new AvatarLinks(new Secret("one"), "https://push.test");

  /** Links are in phones' caches and in payloads on their way, so the formula must never change. */
  @Test
  void aLinkIsStable() {
    assertThat(links.link("demo", SAM)).isEqualTo("EkGN37WWwi6AcFGZE4Hnhg");
  }

  @Test
  void aLinkDependsOnTheSecretTheAppAndTheSource() {
    assertThat(
            List.of(
                links.link("demo", SAM),
                links.link("other", SAM),
                links.link("demo", SAM + "?v=2"),
                new AvatarLinks(new Secret("two"), "https://push.test").link("demo", SAM)))
        .doesNotHaveDuplicates()
        .allMatch(AvatarLinks::isLink);
  }

  @Test
  void swapsBothAvatarsAndNamesTheirSources() {
    AvatarLinks.Swapped swapped = links.swap("demo", CHAT, NOW);

    String link = links.link("demo", SAM);
    assertThat(swapped.notification().sender())
        .isEqualTo(new Sender("user-7", "Sam", "https://push.test/avatars/" + link));
    assertThat(swapped.notification().group().avatarUrl())
        .isEqualTo(links.publicUrl(swapped.sources().get(1).link()));
    assertThat(swapped.sources())
        .hasSize(2)
        .startsWith(new AvatarSource("demo", link, SAM, "user-7", NOW, NOW));
  }

  @Test
  void leavesItsOwnLinksAlone() {
    Notification once = links.swap("demo", CHAT, NOW).notification();

    assertThat(links.swap("demo", once, NOW)).isEqualTo(new AvatarLinks.Swapped(once, List.of()));
  }

  @Test
  void aScheduledNotificationsLinksAreDueWithIt() {
    Instant later = NOW.plus(Duration.ofDays(200));

    assertThat(links.swap("demo", CHAT.toBuilder().sendAt(later).build(), NOW).sources())
        .extracting(AvatarSource::due)
        .containsExactly(later, later);
  }

  @Test
  void changesNothingWithoutASecret() {
    assertThat(new AvatarLinks(null, "https://push.test").swap("demo", CHAT, NOW))
        .isEqualTo(new AvatarLinks.Swapped(CHAT, List.of()));
  }
}
