package dev.belfry.token.devices;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Address;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.contract.WebPushKeys;
import dev.belfry.contract.WireName;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Device.Platform;
import dev.belfry.pipeline.Device.TokenKind;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes whole rows of the devices table. */
public final class DeviceRows {
  /** What {@link #read} takes, first in the select list, from a table called {@code d}. */
  public static final String COLUMNS =
      """
      d.id, d.user_id, d.provider, d.token, d.environment, d.p256dh, d.auth, d.kind, d.platform,
      d.bundle_id, d.activity_id, d.installation_id, d.time_zone, d.locale, d.attributes,
      d.first_registered_at, d.last_registered_at, d.retired_at, d.retired_reason
      """;

  private static final Map<String, Provider> PROVIDERS = byWireName(Provider.values());
  private static final Map<String, Environment> ENVIRONMENTS = byWireName(Environment.values());
  private static final Map<String, TokenKind> KINDS = byWireName(TokenKind.values());
  private static final Map<String, Platform> PLATFORMS = byWireName(Platform.values());

  private DeviceRows() {}

  /** By position, since a broadcast reads millions. */
  public static StoredDevice read(ResultSet row) throws SQLException {
    String p256dh = row.getString(6);
    String reason = row.getString(19);
    return new StoredDevice(
        row.getObject(1, UUID.class),
        row.getString(2),
        new Address(
            requireNonNull(PROVIDERS.get(row.getString(3))),
            row.getString(4),
            ENVIRONMENTS.get(row.getString(5)),
            p256dh == null ? null : new WebPushKeys(p256dh, row.getString(7))),
        new Traits(
            KINDS.get(row.getString(8)),
            PLATFORMS.get(row.getString(9)),
            row.getString(10),
            row.getString(11),
            row.getString(12),
            row.getString(13),
            row.getString(14),
            row.getString(15)),
        instant(row, 16),
        instant(row, 17),
        reason == null ? null : new Retired(instant(row, 18), reason));
  }

  /** Stores devices with distinct ids, each over any row with its id. */
  public static void write(Sql sql, String app, Collection<StoredDevice> devices) {
    sql.update(
        """
        INSERT INTO token.devices AS known (
          app, id, user_id, provider, token, environment, p256dh, auth, kind, platform, bundle_id,
          activity_id, installation_id, time_zone, locale, attributes, first_registered_at,
          last_registered_at, retired_at, retired_reason)
        SELECT ?, * FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::json[], ?, ?, ?, ?)
        ON CONFLICT (id) DO UPDATE
        SET environment = excluded.environment, p256dh = excluded.p256dh, auth = excluded.auth,
            kind = excluded.kind, platform = excluded.platform, bundle_id = excluded.bundle_id,
            activity_id = excluded.activity_id, installation_id = excluded.installation_id,
            time_zone = excluded.time_zone, locale = excluded.locale,
            attributes = excluded.attributes, last_registered_at = excluded.last_registered_at,
            retired_at = excluded.retired_at, retired_reason = excluded.retired_reason,
          kept_since = least(known.kept_since, known.last_registered_at)
        """,
        app,
        Column.uuids(devices, StoredDevice::id),
        Column.texts(devices, StoredDevice::user),
        Column.wireNames(devices, device -> device.address().provider()),
        Column.texts(devices, device -> device.address().token()),
        Column.wireNames(devices, device -> device.address().environment()),
        Column.texts(devices, device -> key(device, WebPushKeys::p256dh)),
        Column.texts(devices, device -> key(device, WebPushKeys::auth)),
        Column.wireNames(devices, StoredDevice::kind),
        Column.wireNames(devices, device -> device.traits().platform()),
        Column.texts(devices, device -> device.traits().bundleId()),
        Column.texts(devices, device -> device.traits().activityId()),
        Column.texts(devices, device -> device.traits().installationId()),
        Column.texts(devices, device -> device.traits().timeZone()),
        Column.texts(devices, device -> device.traits().locale()),
        Column.texts(devices, device -> device.traits().attributes()),
        Column.instants(devices, StoredDevice::firstRegisteredAt),
        Column.instants(devices, StoredDevice::lastRegisteredAt),
        Column.instants(devices, device -> device.retired() == null ? null : device.retired().at()),
        Column.texts(
            devices, device -> device.retired() == null ? null : device.retired().reason()));
  }

  private static @Nullable String key(StoredDevice device, Function<WebPushKeys, String> which) {
    WebPushKeys keys = device.address().keys();
    return keys == null ? null : which.apply(keys);
  }

  private static Instant instant(ResultSet row, int column) throws SQLException {
    return row.getObject(column, OffsetDateTime.class).toInstant();
  }

  /** A null finds nothing in it. */
  private static <E extends WireName> Map<String, E> byWireName(E[] constants) {
    Map<String, E> byName = new HashMap<>();
    for (E constant : constants) {
      byName.put(constant.wire(), constant);
    }
    return byName;
  }
}
