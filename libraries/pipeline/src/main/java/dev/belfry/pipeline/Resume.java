package dev.belfry.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.belfry.contract.Provider;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a message that has been through the pipeline enters it again. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "why")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Resume.Release.class, name = "release"),
  @JsonSubTypes.Type(value = Resume.Retry.class, name = "retry"),
  @JsonSubTypes.Type(value = Resume.Escalation.class, name = "escalation"),
  @JsonSubTypes.Type(value = Resume.Digest.class, name = "digest"),
  @JsonSubTypes.Type(value = Resume.BadgeSync.class, name = "badge-sync")
})
public sealed interface Resume {
  /** The only devices that it may still reach, by id; absent for all of the user's. */
  @Nullable List<String> onlyDevices();

  /** A hold has ended, or the user's local time has come. */
  record Release(@Nullable List<String> onlyDevices) implements Resume {}

  /**
   * A route moves on, because its channels so far have not reached the user.
   *
   * @param step the place in the route of the first channel that is still to be tried
   */
  record Escalation(int step, @Nullable List<String> onlyDevices) implements Resume {}

  /** A digest's window has closed, and this message stands for the events in it. */
  record Digest() implements Resume {
    @Override
    public @Nullable List<String> onlyDevices() {
      return null;
    }
  }

  /**
   * The user's badge count was set, and their devices are to show it.
   *
   * @param exceptDevice the one that set it
   */
  record BadgeSync(@Nullable String exceptDevice) implements Resume {
    @Override
    public @Nullable List<String> onlyDevices() {
      return null;
    }
  }

  /** One delivery is tried again, after a back-off or an operator's replay. */
  record Retry(
      String deviceId,
      Provider provider,
      Presentation presentation,
      Attempt attempt,
      boolean followed)
      implements Resume {
    @Override
    public List<String> onlyDevices() {
      return List.of(deviceId);
    }
  }
}
