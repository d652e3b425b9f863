package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Provider;
import dev.belfry.contract.WireName;
import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A dead letter's row, as the routes list and show it. {@link LetterRows} writes it. */
@Entity
@Immutable
@Table(schema = "dispatch", name = "dead_letters")
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class DeadLetterEntity {
  @Id private long position;

  @Column(name = "id")
  private UUID letterId;

  @Column private @Nullable String app;

  @Column(name = "notification_id")
  private @Nullable String notificationId;

  @Column(name = "user_id")
  private @Nullable String userId;

  @Column(name = "device_id")
  private @Nullable String deviceId;

  @Column private @Nullable String provider;
  @Column private String reason;
  @Column private String detail;

  @Column(name = "at")
  private Instant failedAt;

  @Column private String topic;

  @Column(name = "source_partition")
  private @Nullable Integer sourcePartition;

  @Column(name = "source_offset")
  private @Nullable Long sourceOffset;

  @Column(name = "whole_size")
  private @Nullable Integer wholeSize;

  @Column private boolean replayable;

  @Column(name = "size")
  private int originalSize;

  @Formula("coalesce(octet_length(key), 0)")
  @SuppressWarnings("UnusedVariable") // Queries use it.
  private int keySize;

  /** This and the original can be large, so a query asks for them beside the entity. */
  @Basic(fetch = FetchType.LAZY)
  @Column(name = "key")
  private byte @Nullable [] recordKey;

  @Basic(fetch = FetchType.LAZY)
  private byte @Nullable [] original;

  StoredLetter with(byte @Nullable [] key, byte @Nullable [] value) {
    StoredLetter.Encoded encoded = StoredLetter.Encoded.of(value);
    return new StoredLetter(
        position,
        new DeadLetter(
            letterId,
            app,
            notificationId,
            userId,
            deviceId,
            provider == null ? null : WireName.parse(Provider.class, "provider", provider),
            reason,
            detail,
            failedAt,
            topic,
            key == null ? null : new String(key, UTF_8),
            encoded.original(),
            encoded.encoding(),
            sourcePartition,
            sourceOffset,
            requireNonNullElse(wholeSize, originalSize),
            replayable));
  }
}
