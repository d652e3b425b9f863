package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.simulator.credentials.Credential;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwilioTest extends SimulatorTestBase {
  @Test
  void recordsTheMessage() throws Exception {
    String number = simulator.sms().newNumber();

    HttpResponse<String> response =
        text("From=1&To=" + URLEncoder.encode(number, UTF_8) + "&Body=Tom+%26+J%C3%B6rg");

    assertThat(response.statusCode()).isEqualTo(201);
    assertThat(json(response).path("sid").asText()).matches("SM[0-9a-f]{32}");
    assertThat(journal.awaitAccepted(number).json().path("Body").asText()).isEqualTo("Tom & Jörg");
  }

  @ParameterizedTest
  @CsvSource({
    "From=1&Body=a, 21604",
    "To=+15005550001&From=1&Body=a, 21211",
    "To=%2B15005550001&Body=a, 21603",
    "To=%2B15005550001&From=1, 21602",
    "To=%zz, 21604"
  })
  void checksTheForm(String form, int code) throws Exception {
    assertThat(json(text(form)).path("code").intValue()).isEqualTo(code);
  }

  @Test
  void refusesARevokedToken() throws Exception {
    app.revoke(Credential.SMS);

    assertThat(text("To=%2B15005550001&From=1&Body=a").statusCode()).isEqualTo(401);
  }

  private HttpResponse<String> text(String form) throws Exception {
    Map<String, Object> settings = app.smsSettings();
    String basic =
        Base64.getEncoder()
            .encodeToString(
                (settings.get("account-sid") + ":" + settings.get("auth-token")).getBytes(UTF_8));
    return send(
        form(
                settings.get("url")
                    + "/2010-04-01/Accounts/"
                    + settings.get("account-sid")
                    + "/Messages.json",
                form)
            .header("authorization", "Basic " + basic));
  }
}
