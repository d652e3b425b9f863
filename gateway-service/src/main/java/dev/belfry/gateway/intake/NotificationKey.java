package dev.belfry.gateway.intake;

/** Names a notification: its id is unique within its app. They sort by id. */
public record NotificationKey(String app, String id) implements Comparable<NotificationKey> {
  @Override
  public int compareTo(NotificationKey other) {
    int byId = id.compareTo(other.id);
    return byId != 0 ? byId : app.compareTo(other.app);
  }
}
