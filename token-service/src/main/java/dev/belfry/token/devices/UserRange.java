package dev.belfry.token.devices;

import dev.belfry.kit.sql.Sql;
import java.util.List;
import java.util.Optional;

/**
 * A run of one app's users in the order of their ids. Walking range by range bounds the work of
 * each step, and never parts a user's devices.
 *
 * @param after exclusive; empty for the start
 * @param through inclusive
 */
public record UserRange(String app, String after, String through) {

  /** The next range, of about this many devices in any state; empty past the last user. */
  public static Optional<UserRange> next(Sql sql, String app, String after, int devices) {
    return sql.first(
        """
        SELECT user_id FROM (
          SELECT user_id FROM token.devices WHERE app = ? AND user_id > ? ORDER BY user_id LIMIT ?
        ) d ORDER BY user_id DESC LIMIT 1
        """,
        row -> new UserRange(app, after, row.getString(1)),
        app,
        after,
        devices);
  }

  /** Its devices in one state, user by user. */
  public List<StoredDevice> devices(Sql sql, DeviceState state) {
    return sql.query(
        "SELECT "
            + DeviceRows.COLUMNS
            + """
            FROM token.devices d
            WHERE app = ? AND user_id > ? AND user_id <= ? AND (retired_reason IS NULL) = ?
            ORDER BY user_id
            """,
        DeviceRows::read,
        app,
        after,
        through,
        state == DeviceState.ACTIVE);
  }
}
