package dev.belfry.gateway.history;

import dev.belfry.contract.Outcome;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.pipeline.Ids;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Names a row of the history. Control characters, which no user id holds, mark its other forms. */
record RowKey(NotificationKey notification, String recipient) {
  /** The recipient of outcomes that concern the request as a whole. It sorts first. */
  static final String WHOLE = "";

  /** With the longest notification id, a longer user id could overflow an index entry. */
  private static final int LONGEST_PLAIN_USER = 256;

  static RowKey of(Outcome outcome) {
    String user = outcome.user();
    String device = outcome.deviceId();
    return new RowKey(
        new NotificationKey(outcome.app(), outcome.notificationId()),
        user != null ? recipient(user) : device != null ? "\1" + device : WHOLE);
  }

  static RowKey read(ResultSet row) throws SQLException {
    return new RowKey(
        new NotificationKey(row.getString("app"), row.getString("notification_id")),
        row.getString("recipient"));
  }

  static String recipient(String user) {
    return user.length() <= LONGEST_PLAIN_USER ? user : "\2" + Ids.of(user);
  }

  boolean isWhole() {
    return recipient.equals(WHOLE);
  }
}
