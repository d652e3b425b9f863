package dev.belfry.contract.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Instant;

/**
 * An order that every service carries out on its own data.
 *
 * @deprecated Internal to Belfry; now in its {@code pipeline} module.
 */
@Deprecated
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "command")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Command.Cancel.class, name = "cancel"),
  @JsonSubTypes.Type(value = Command.Erase.class, name = "erase")
})
public sealed interface Command extends Routed {
  String app();

  Instant at();

  @Override
  default String topic() {
    return InnerTopics.COMMANDS;
  }

  @Override
  default String key() {
    return app();
  }

  /** Send no more of this notification. */
  record Cancel(String app, String notificationId, Instant at) implements Command {}

  /** Forget this user. */
  record Erase(String app, String user, Instant at) implements Command {}
}
