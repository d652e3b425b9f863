package dev.belfry.dispatch.expo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.pipeline.Delivery;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpoAnswersTest {
  @ParameterizedTest(name = "{0} is {1}")
  @CsvSource({
    "DeviceNotRegistered, TokenGone",
    "MessageTooBig,       Refused",
    "MessageRateExceeded, TryLater",
    "InvalidCredentials,  Denied",
    "MismatchSenderId,    Denied",
    "DeveloperError,      Refused",
    "ProviderError,       TryLater",
    "SomethingNew,        TryLater"
  })
  void eachFailedTicketHasItsReaction(String code, String reaction) {
    JsonNode ticket =
        Samples.json("{'status': 'error', 'details': {'error': '%s'}}".formatted(code));

    assertThat(ExpoAnswers.toFailure(ticket, Samples.NOW).toString())
        .startsWith(reaction)
        .contains(code);
  }

  @ParameterizedTest(name = "{0} {1} is {2}")
  @CsvSource({
    "200, '',                Unavailable",
    "400, VALIDATION_ERROR,  Refused",
    "400, UNAUTHORIZED,      Denied",
    "401, '',                Misconfigured",
    "413, '',                Refused",
    "429, TOO_MANY_REQUESTS, Unavailable",
    "502, '',                Unavailable"
  })
  void eachFailedRequestHasItsReaction(int status, String code, String reaction) {
    JsonNode error = Samples.json("{'code': '%s'}".formatted(code));

    assertThat(ExpoAnswers.toRequestFailure(status, error, Duration.ZERO).toString())
        .startsWith(reaction);
  }

  @Test
  void aReceiptIsAskedForLessAndLessOftenUntilExpoHasDeletedIt() {
    Delivery delivery =
        Samples.delivery(Samples.notification(Samples.json("{'body': 'Hi'}")), Provider.EXPO, "t");
    Ticket ticket = new Ticket("id", Samples.NOW.plusSeconds(7), delivery);
    List<Instant> lookups = new ArrayList<>();

    for (Instant now = ticket.sentAt(); !ticket.hasLapsed(now); lookups.add(now)) {
      now = ticket.nextLookup(now, Duration.ofMinutes(15)).dueAt();
    }

    assertThat(lookups.get(0)).isEqualTo(Samples.NOW.plusSeconds(15 * 60 + 30));
    assertThat(lookups).hasSizeBetween(24, 30);
    assertThat(ticket.nextLookup(Samples.NOW, Duration.ofMinutes(15)).read(Ticket.class))
        .isEqualTo(ticket);
  }
}
