package dev.belfry.contract.pipeline;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.belfry.contract.Provider;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why a message that has been through the pipeline enters it again. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "why")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Resume.Release.class, name = "release"),
  @JsonSubTypes.Type(value = Resume.Retry.class, name = "retry")
})
public sealed interface Resume {
  /** The only devices that it may still reach, by id; absent for all of the user's. */
  @Nullable List<String> onlyDevices();

  /** A hold has ended, or the user's local time has come. */
  record Release(@Nullable List<String> onlyDevices) implements Resume {}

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
