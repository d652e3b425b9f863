package dev.belfry.gateway.expo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.fuzz.Apps;
import dev.belfry.fuzz.Fuzz;
import dev.belfry.fuzz.Mutator;
import org.junit.jupiter.api.Test;

class ExpoFuzzTest {
  @Test
  void anyMessagesGetTheirTicketsOrAreRefused() {
    Fuzz.run(
        800,
        Mutator.ofJson(
            """
            {'to': ['ExponentPushToken[a]', 'a:b', '%s'], 'title': 'T', 'body': 'B', 'badge': 1,
             'data': {'n': 1, 's': 'x'}, 'sound': {'name': 'a', 'critical': true, 'volume': 0.5},
             'ttl': 60, 'priority': 'normal', 'richContent': {'image': 'https://example.com/a'},
             'relevanceScore': 0.5, 'channelId': 'c', 'collapseId': 'k', 'unknown': 1}"""
                .formatted("ab".repeat(32)),
            "[{'to': 'a:b', 'data': {'a': [1]}, 'expiration': 2e9, '_contentAvailable': true}]"),
        InvalidInput.class,
        body -> {
          Tickets tickets;
          try {
            tickets = Tickets.of(Json.parse(body), Apps.STANDARD, Apps.NOW);
          } catch (RequestError tooMany) {
            assertThat(tooMany).hasMessageContaining("at most 100 recipients");
            return;
          }
          assertThat(Json.parse(Json.write(tickets.tickets())).findValuesAsText("status"))
              .filteredOn("ok"::equals)
              .hasSameSizeAs(tickets.submissions());
        });
  }

  @Test
  void aMessageThatIsTooBigIsNotWrittenForEachOfItsRecipients() {
    ObjectNode message = Json.object().put("body", "x".repeat(1_000_000));
    for (int token = 0; token < 100; token++) {
      message.withArray("to").add("a:" + token);
    }

    assertThat(Tickets.of(message, Apps.STANDARD, Apps.NOW).tickets())
        .hasSize(100)
        .allMatch(ticket -> ticket.details().error().equals(ExpoResult.TOO_BIG));
    assertThat(Fuzz.allocatedBy(() -> Tickets.of(message, Apps.STANDARD, Apps.NOW)))
        .isLessThan(20_000_000);
  }
}
