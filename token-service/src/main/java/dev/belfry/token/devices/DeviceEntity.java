package dev.belfry.token.devices;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Address;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.contract.WebPushKeys;
import dev.belfry.contract.WireName;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;

/** The row of a {@link StoredDevice}, for routes. Stages and imports use {@link DeviceRows}. */
@Entity
@Table(schema = "token", name = "devices")
@SuppressWarnings("NullAway.Init") // Hibernate or register fills the fields.
public class DeviceEntity {
  @Id private UUID id;

  @Column(updatable = false)
  private String app;

  @Column(name = "user_id", updatable = false)
  private String userId;

  @Column(updatable = false)
  private String provider;

  @Column(updatable = false)
  private String token;

  private @Nullable String environment;
  private @Nullable String p256dh;
  private @Nullable String auth;
  private String kind;
  private @Nullable String platform;

  @Column(name = "bundle_id")
  private @Nullable String bundleId;

  @Column(name = "activity_id")
  private @Nullable String activityId;

  @Column(name = "installation_id")
  private @Nullable String installationId;

  @Column(name = "time_zone")
  private @Nullable String timeZone;

  private @Nullable String locale;

  /** Kept as text, so that numbers read back as they were written. */
  @ColumnTransformer(write = "cast(? as json)")
  private @Nullable String attributes;

  @Column(name = "first_registered_at", updatable = false)
  private Instant firstRegisteredAt;

  @Column(name = "last_registered_at")
  private Instant lastRegisteredAt;

  @Column(name = "kept_since")
  private @Nullable Instant keptSince;

  @Column(name = "retired_at")
  private @Nullable Instant retiredAt;

  @Column(name = "retired_reason")
  private @Nullable String retiredReason;

  DeviceEntity() {}

  /** A new row, which {@link #register} completes. */
  public DeviceEntity(String app, StoredDevice device) {
    this.id = device.id();
    this.app = app;
    this.userId = device.user();
    this.provider = device.address().provider().wire();
    this.token = device.address().token();
    this.firstRegisteredAt = device.firstRegisteredAt();
  }

  /**
   * Takes what a registration says, which makes the device active.
   *
   * @param keptSince the {@link #oldestTrait} of the rows that it builds on; null if on none
   */
  public void register(StoredDevice device, @Nullable Instant keptSince) {
    WebPushKeys keys = device.address().keys();
    Traits traits = device.traits();
    environment = wire(device.address().environment());
    p256dh = keys == null ? null : keys.p256dh();
    auth = keys == null ? null : keys.auth();
    kind = device.kind().wire();
    platform = wire(traits.platform());
    bundleId = traits.bundleId();
    activityId = traits.activityId();
    installationId = traits.installationId();
    timeZone = traits.timeZone();
    locale = traits.locale();
    attributes = traits.attributes();
    lastRegisteredAt = device.lastRegisteredAt();
    this.keptSince = keptSince;
    retiredAt = null;
    retiredReason = null;
  }

  public StoredDevice device() {
    return new StoredDevice(
        id,
        userId,
        new Address(
            WireName.parse(Provider.class, "provider", provider),
            token,
            environment == null
                ? null
                : WireName.parse(Environment.class, "environment", environment),
            p256dh == null ? null : new WebPushKeys(p256dh, requireNonNull(auth))),
        new Traits(
            WireName.parse(TokenKind.class, "kind", kind),
            platform == null ? null : WireName.parse(Platform.class, "platform", platform),
            bundleId,
            activityId,
            installationId,
            timeZone,
            locale,
            attributes),
        firstRegisteredAt,
        lastRegisteredAt,
        retiredReason == null ? null : new Retired(requireNonNull(retiredAt), retiredReason));
  }

  /** When the oldest registration was made of which the row still holds something. */
  public Instant oldestTrait() {
    return requireNonNullElse(keptSince, lastRegisteredAt);
  }

  boolean belongsTo(String app) {
    return this.app.equals(app);
  }

  private static @Nullable String wire(@Nullable WireName name) {
    return name == null ? null : name.wire();
  }
}
