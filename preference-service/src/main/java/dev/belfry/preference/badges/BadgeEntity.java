package dev.belfry.preference.badges;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;

/** The badge count in a user's tally. The rest of the row belongs to the stages. */
@Entity
@Table(schema = "preference", name = "tallies")
@IdClass(BadgeEntity.Key.class)
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class BadgeEntity {
  record Key(String app, String userId) {}

  @Id private String app;

  @Id
  @Column(name = "user_id")
  private String userId;

  @Column private int badge;
  @Column private Instant began;

  @Column(name = "touched_on")
  private Instant touchedOn;

  int count() {
    return badge;
  }
}
