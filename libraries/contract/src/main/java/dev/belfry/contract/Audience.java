package dev.belfry.contract;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;

/** Whom a notification is for. */
@JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
@JsonSubTypes({
  @JsonSubTypes.Type(Audience.Users.class),
  @JsonSubTypes.Type(Audience.Devices.class),
  @JsonSubTypes.Type(Audience.Topic.class),
  @JsonSubTypes.Type(Audience.Segment.class),
  @JsonSubTypes.Type(Audience.Everyone.class)
})
public sealed interface Audience {
  /** The most users or devices that one request may list. */
  int MAX_LISTED = 10_000;

  static Users of(String... users) {
    return new Users(List.of(users));
  }

  record Users(List<String> users) implements Audience {}

  /** Devices named by token, registered or not. */
  record Devices(List<Address> devices) implements Audience {}

  record Topic(String topic) implements Audience {}

  /** The devices whose attributes equal all of these. */
  record Segment(Map<String, String> segment) implements Audience {}

  record Everyone(boolean everyone) implements Audience {}
}
