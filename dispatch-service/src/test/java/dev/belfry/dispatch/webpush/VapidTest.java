package dev.belfry.dispatch.webpush;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.settings.Secret;
import dev.belfry.settings.WebPushSettings;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class VapidTest {
  private static final String PUBLIC =
      "BP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A8";
  private static final String PRIVATE = "yfWPiYE-n46HLnH0KqZOF1fJJU3MYrct3AELtAQ-oRw";
  private static final WebAddress ENDPOINT = WebAddress.parse("https://push.example.com/a");

  @Test
  void aTokenNamesItsOriginAndServesForHours() throws GeneralSecurityException {
    Vapid vapid = vapid(PUBLIC, PRIVATE);

    String first = vapid.authorization(ENDPOINT, Samples.NOW);

    assertThat(first).startsWith("vapid t=").endsWith(", k=" + PUBLIC);
    assertThat(claims(first))
        .isEqualTo(
            Samples.json(
                "{'aud': 'https://push.example.com', 'exp': 1800043200, 'sub': 'mailto:a@example.com'}"));
    assertThat(vapid.authorization(ENDPOINT, Samples.NOW.plus(Duration.ofHours(5))))
        .isEqualTo(first);
    assertThat(vapid.authorization(ENDPOINT, Samples.NOW.plus(Duration.ofHours(7))))
        .isNotEqualTo(first);
    String elsewhere =
        vapid.authorization(WebAddress.parse("https://push.example.com:8443/b"), Samples.NOW);
    assertThat(claims(elsewhere).path("aud").asText()).isEqualTo("https://push.example.com:8443");
  }

  @Test
  void keysMayBePaddedOrInPlainBase64() throws GeneralSecurityException {
    Vapid vapid = vapid(PUBLIC.replace('_', '/') + "=", PRIVATE.replace('-', '+') + "=\n");

    assertThat(vapid.authorization(ENDPOINT, Samples.NOW)).endsWith(", k=" + PUBLIC);
  }

  @Test
  void unusableKeysAreNamed() {
    assertThatThrownBy(() -> vapid(PRIVATE, PUBLIC))
        .hasMessageStartingWith("web-push.public-key must be");
    assertThatThrownBy(() -> vapid(PUBLIC, "not base64"))
        .hasMessageStartingWith("web-push.private-key must be");
    assertThatThrownBy(() -> vapid(PUBLIC, "q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94"))
        .hasMessage("web-push.private-key does not belong to the public-key");
  }

  private static Vapid vapid(String publicKey, String privateKey) {
    return new Vapid(
        "web-push.",
        new WebPushSettings(
            "mailto:a@example.com", publicKey, new Secret(privateKey), null, List.of(), null));
  }

  private static JsonNode claims(String authorization) {
    return Json.parse(Base64.getUrlDecoder().decode(authorization.split("\\.", -1)[1]));
  }
}
