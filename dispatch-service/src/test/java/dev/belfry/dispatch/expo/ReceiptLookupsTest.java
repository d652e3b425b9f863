package dev.belfry.dispatch.expo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.retries.Examples;
import dev.belfry.pipeline.Attempt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReceiptLookupsTest {
  private final List<CompletableFuture<JsonNode>> unanswered = new ArrayList<>();
  private final ReceiptLookups lookups = new ReceiptLookups(this::fetch);

  @Test
  void aSilentAppHoldsUpNoOtherAndItsLateAnswerIsStillRead() {
    lookups.ask(Map.of("silent", List.of(ticket("a")), "prompt", List.of(ticket("b"))));
    assertThat(lookups.take(ticket("a"))).isEmpty();
    assertThat(lookups.take(ticket("b"))).contains(Samples.json("{'status': 'ok'}"));

    unanswered.get(0).complete(Samples.json("{'a': {'status': 'error'}}"));
    lookups.ask(Map.of("silent", List.of(ticket("a"))));

    assertThat(lookups.take(ticket("a"))).contains(Samples.json("{'status': 'error'}"));
    assertThat(unanswered).hasSize(1);
  }

  @Test
  void anAppHasFourRequestsUnderWayAtMost() {
    IntStream.range(0, 9).forEach(n -> lookups.ask(Map.of("silent", List.of(ticket("t" + n)))));

    assertThat(unanswered).hasSize(4);
    assertThat(lookups.askedAbout(ticket("t4"))).isFalse();
  }

  private CompletableFuture<JsonNode> fetch(String app, List<Ticket> tickets) {
    if (app.equals("prompt")) {
      return CompletableFuture.completedFuture(Samples.json("{'b': {'status': 'ok'}}"));
    }
    CompletableFuture<JsonNode> request = new CompletableFuture<>();
    unanswered.add(request);
    return request;
  }

  private static Ticket ticket(String id) {
    return new Ticket(id, Samples.NOW, Examples.delivery(null, Attempt.FIRST, false));
  }
}
