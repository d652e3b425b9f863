package dev.belfry.preference.choices;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;

/** One user's preferences. A user without a row has the defaults. */
@Entity
@Table(schema = "preference", name = "preferences")
@IdClass(PreferencesEntity.Key.class)
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class PreferencesEntity {
  /** A whole batch's documents are on the heap at once. */
  private static final int MOST_BYTES = 32 * 1024;

  record Key(String app, String userId) {}

  @Id private String app;

  @Id
  @Column(name = "user_id")
  private String userId;

  private String document;

  /** The time of the oldest choice that it may hold, so an erasure takes a patch that it meets. */
  @Column(name = "changed_at")
  private Instant changedAt;

  static String document(Preferences preferences) {
    byte[] document = Json.write(preferences);
    if (document.length > MOST_BYTES) {
      throw new InvalidInput(
          "categories", "would make the preferences larger than " + MOST_BYTES / 1024 + " KiB");
    }
    return new String(document, UTF_8);
  }

  Preferences preferences() {
    return Preferences.stored(document);
  }

  /** Takes preferences that build on the stored ones. */
  void amend(Preferences preferences) {
    document = document(preferences);
  }

  void replace(Preferences preferences, Instant now) {
    document = document(preferences);
    changedAt = now;
  }
}
