package dev.belfry.system.dispatch;

import dev.belfry.testbed.Belfry;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.UUID;

/** Stores a letter with the columns that the first release filled. */
final class ReleasedLetter {
  private ReleasedLetter() {}

  /** Returns its id. */
  static String store(Belfry belfry, String app, String topic, byte[] original)
      throws SQLException {
    UUID id = UUID.randomUUID();
    try (Connection database = belfry.database();
        PreparedStatement insert =
            database.prepareStatement(
                """
                INSERT INTO dispatch.dead_letters (id, app, reason, detail, at, topic, original)
                VALUES (?, ?, 'internal-error', '', now() - interval '1 hour', ?, ?)
                """)) {
      insert.setObject(1, id);
      insert.setString(2, app);
      insert.setString(3, topic);
      insert.setBytes(4, original);
      insert.executeUpdate();
    }
    return id.toString();
  }
}
