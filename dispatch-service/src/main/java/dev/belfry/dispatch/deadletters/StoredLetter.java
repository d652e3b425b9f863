package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Provider;
import dev.belfry.kit.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;

/**
 * A dead letter as the API shows it.
 *
 * @param position its place in the order of storing
 * @param size the original's bytes
 */
public record StoredLetter(@JsonIgnore long position, @JsonUnwrapped DeadLetter letter, int size) {

  static StoredLetter read(ResultSet row) throws SQLException {
    byte[] key = row.getBytes("key");
    DeadLetter bare =
        DeadLetter.of(
            row.getObject("id", UUID.class),
            null,
            row.getString("reason"),
            row.getString("detail"),
            Sql.instant(row, "at"),
            row.getString("topic"),
            key == null ? null : new String(key, UTF_8),
            row.getBytes("original"));
    DeadLetter letter =
        new DeadLetter(
            bare.id(),
            row.getString("app"),
            row.getString("notification_id"),
            row.getString("user_id"),
            row.getString("device_id"),
            Sql.optionalEnum(row, "provider", Provider.class),
            bare.reason(),
            bare.detail(),
            bare.at(),
            bare.topic(),
            bare.key(),
            bare.original(),
            bare.encoding());
    return new StoredLetter(row.getLong("position"), letter, row.getInt("size"));
  }
}
