package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Sends in batches. Expo refuses a whole request for mixing projects or for one malformed message,
 * and sends none of it, so such a request is split until the fault is alone.
 */
final class ExpoTransport implements Transport {
  private static final int MOST_PER_REQUEST = 100;

  private record Sending(Delivery delivery, ObjectNode message, CompletableFuture<Answer> answer) {
    String token() {
      return delivery.device().address().token();
    }
  }

  private final ExpoApi api;
  private final AppSettings app;
  private final Duration receiptDelay;

  ExpoTransport(ExpoApi api, AppSettings app, Duration receiptDelay) {
    this.api = api;
    this.app = app;
    this.receiptDelay = receiptDelay;
  }

  @Override
  public int mostPerRequest() {
    return MOST_PER_REQUEST;
  }

  @Override
  public boolean fillsRequests() {
    return true;
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    List<CompletableFuture<Answer>> answers = new ArrayList<>();
    List<Sending> batch = new ArrayList<>();
    for (Delivery delivery : deliveries) {
      CompletableFuture<Answer> answer = new CompletableFuture<>();
      answers.add(answer);
      try {
        batch.add(new Sending(delivery, ExpoMessages.render(delivery, app, now).body(), answer));
      } catch (Unsendable e) {
        answer.complete(new Answer.Refused(e.reason(), e.detail()));
      }
    }
    post(batch, now);
    return answers;
  }

  private void post(List<Sending> all, Instant now) {
    List<Sending> batch = all.stream().filter(each -> !each.answer().isDone()).toList();
    if (batch.isEmpty()) {
      return;
    }
    CompletableFuture<Reply> call = api.send(batch.stream().map(Sending::message).toList());
    var unusedReading =
        call.thenAccept(reply -> read(batch, reply, now))
            .exceptionally(
                failure -> {
                  batch.forEach(each -> each.answer().completeExceptionally(failure));
                  return null;
                });
    var unusedWithdrawal =
        CompletableFuture.allOf(
                batch.stream().map(Sending::answer).toArray(CompletableFuture<?>[]::new))
            .whenComplete((done, failure) -> call.cancel(false));
  }

  private void read(List<Sending> batch, Reply reply, Instant now) {
    JsonNode body = reply.json();
    JsonNode tickets = body.path("data");
    if (reply.status() == 200 && tickets.isArray() && tickets.size() == batch.size()) {
      for (int at = 0; at < batch.size(); at++) {
        Sending sent = batch.get(at);
        sent.answer().complete(answer(sent.delivery(), tickets.get(at), now));
      }
      return;
    }
    JsonNode error = body.path("errors").path(0);
    Answer failure =
        ExpoAnswers.toRequestFailure(reply.status(), error, reply.retryAfter(now, Duration.ZERO));
    boolean mixed = error.path("code").asText().equals("PUSH_TOO_MANY_EXPERIENCE_IDS");
    boolean oneMayBeToBlame = failure instanceof Answer.Refused || failure instanceof Answer.Denied;
    if (batch.size() > 1 && (mixed || oneMayBeToBlame)) {
      split(batch, mixed ? error.path("details") : Json.object()).forEach(part -> post(part, now));
    } else {
      // Each user counts toward the breaker, so one full request can open it. That costs a second's
      // pause and no tries; counting requests would spend the tries of thousands before backing
      // off.
      batch.forEach(each -> each.answer().complete(failure));
    }
  }

  private Answer answer(Delivery delivery, JsonNode ticket, Instant now) {
    if (!ExpoAnswers.isOk(ticket)) {
      return ExpoAnswers.toFailure(ticket, now);
    }
    JsonNode id = ticket.path("id");
    return id.isTextual()
        ? new Answer.Accepted(new Ticket(id.asText(), now, delivery).nextLookup(now, receiptDelay))
        : Answer.ACCEPTED;
  }

  /** By project where Expo has said which token is whose, and otherwise in halves. */
  private static Collection<List<Sending>> split(List<Sending> batch, JsonNode tokensByProject) {
    Map<String, String> projects = new HashMap<>();
    for (Map.Entry<String, JsonNode> project : tokensByProject.properties()) {
      project.getValue().forEach(token -> projects.put(token.asText(), project.getKey()));
    }
    Collection<List<Sending>> parts =
        batch.stream()
            .collect(Collectors.groupingBy(each -> projects.getOrDefault(each.token(), "")))
            .values();
    int half = batch.size() / 2;
    return parts.size() > 1
        ? parts
        : List.of(batch.subList(0, half), batch.subList(half, batch.size()));
  }

  @Override
  public void close() {
    api.close();
  }
}
