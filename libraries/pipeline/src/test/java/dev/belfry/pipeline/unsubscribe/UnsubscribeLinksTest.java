package dev.belfry.pipeline.unsubscribe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.settings.Secret;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnsubscribeLinksTest {
  private static final String BASE = "https://push.example.com";
  private static final Subscription ORDERS = new Subscription("shop", "did:plc:é/1", "orders");

  @Test
  void aLinkSaysWhatItWasMadeFor() {
    Subscription everything = new Subscription("shop", "ann", null);
    assertThat(links("a").verify(token("a", ORDERS))).contains(ORDERS);
    assertThat(links("a").verify(token("a", everything))).contains(everything);
  }

  @Test
  void oldLinksOutliveARotation() {
    assertThat(links("new", "old").verify(token("old", ORDERS))).contains(ORDERS);
    assertThat(links("new").verify(token("old", ORDERS))).isEmpty();
  }

  @Test
  void aChangedOrCutLinkMeansNothing() {
    String token = token("a", ORDERS);
    for (int at = 0; at < token.length() - 1; at++) {
      char other = token.charAt(at) == 'A' ? 'B' : 'A';
      assertThat(links("a").verify(token.substring(0, at) + other + token.substring(at + 1)))
          .isEmpty();
      assertThat(links("a").verify(token.substring(0, at))).isEmpty();
    }
    assertThat(links("a").verify("not base64!")).isEmpty();
  }

  @Test
  void thereAreNoLinksWithoutASecret() {
    assertThat(links().url(ORDERS)).isEmpty();
    assertThat(links().verify(token("a", ORDERS))).isEmpty();
  }

  private static UnsubscribeLinks links(String... secrets) {
    return new UnsubscribeLinks(Stream.of(secrets).map(Secret::new).toList(), BASE);
  }

  private static String token(String secret, Subscription subscription) {
    return links(secret)
        .url(subscription)
        .orElseThrow()
        .substring((BASE + "/unsubscribe/").length());
  }
}
