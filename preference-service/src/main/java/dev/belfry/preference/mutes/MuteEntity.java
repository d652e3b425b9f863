package dev.belfry.preference.mutes;

import dev.belfry.contract.WireName;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One user's mute of one thread or sender. */
@Entity
@Table(schema = "preference", name = "mutes")
@IdClass(MuteEntity.Key.class)
class MuteEntity {
  record Key(String app, String userId, UUID muteKey) {}

  @Id private String app;

  @Id
  @Column(name = "user_id")
  private String userId;

  @Id
  @Column(name = "key")
  private UUID muteKey;

  private String type;
  private String target;

  @Column(name = "until")
  private @Nullable Instant endsAt;

  @Column(name = "changed_at")
  private Instant changedAt;

  @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
  MuteEntity() {}

  MuteEntity(String app, String user, Mute mute, Instant now) {
    this.app = app;
    this.userId = user;
    this.muteKey = mute.key();
    this.type = mute.type().wire();
    this.target = mute.id();
    this.endsAt = mute.until();
    this.changedAt = now;
  }

  Mute mute() {
    return new Mute(WireName.parse(Mute.Type.class, "type", type), target, endsAt);
  }

  void renew(@Nullable Instant until, Instant now) {
    endsAt = until;
    changedAt = now;
  }
}
