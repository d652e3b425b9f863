package dev.belfry.dispatch.transport;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Delivery;
import java.time.Instant;
import java.util.List;

/** Takes what a provider says about deliveries that it had accepted, as Expo's receipts do. */
public interface LateAnswers {
  /** A verdict on a delivery that was sent at {@code sentAt}. */
  record Late(Delivery delivery, Answer answer, Instant sentAt) {}

  /** Reacts as to any answer. Call it from a {@link TimerHandler}, with that one's arguments. */
  void react(Sql sql, List<Late> answers, Outbox outbox);
}
