package dev.belfry.gateway.inbox;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An item in an inbox. {@link InboxStage} stores it, and routes change only its marks. */
@Entity
@Table(schema = "gateway", name = "inbox_items")
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class InboxItemEntity {
  @Id
  @Column(name = "key")
  private UUID id;

  @Column(updatable = false)
  private String app;

  @Column(name = "user_id", updatable = false)
  private String userId;

  @Column(name = "notification_id", updatable = false)
  private String notificationId;

  @Column(updatable = false)
  private long position;

  @Column(name = "created_at", updatable = false)
  private Instant createdAt;

  @Column(updatable = false)
  private boolean followed;

  @Column(updatable = false)
  private String content;

  @Column(name = "read_at")
  private @Nullable Instant readAt;

  @Column(name = "archived_at")
  private @Nullable Instant archivedAt;

  Item item() {
    return new Item(notificationId, position, createdAt, readAt, archivedAt, content);
  }

  Marks.Opened opened() {
    return new Marks.Opened(notificationId, followed);
  }

  /** Setting a mark again keeps its first time. */
  void mark(Marks.Mark mark, Instant now) {
    switch (mark) {
      case READ -> readAt = requireNonNullElse(readAt, now);
      case UNREAD -> readAt = null;
      case ARCHIVE -> archivedAt = requireNonNullElse(archivedAt, now);
      case UNARCHIVE -> archivedAt = null;
    }
  }
}
