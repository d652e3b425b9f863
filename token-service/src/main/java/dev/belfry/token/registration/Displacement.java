package dev.belfry.token.registration;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.SignOuts;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;

/** What registrations do to other devices, whether they come one by one or in an import. */
final class Displacement {
  private Displacement() {}

  /** Signs out the tokens' former owners, and retires the installations' older tokens. */
  static void write(Sql sql, OwnershipRules rules, Instant now) {
    Set<UUID> removed = rules.removed();
    Set<UUID> replaced = rules.replaced();
    if (!removed.isEmpty() && !replaced.isEmpty()) {
      // Two users who swap tokens at once would otherwise each wait for the other's row.
      sql.query(
          "SELECT 1 FROM token.devices WHERE id = ANY(? || ?) ORDER BY id FOR UPDATE",
          row -> true,
          Column.uuids(removed, id -> id),
          Column.uuids(replaced, id -> id));
    }
    if (!removed.isEmpty()) {
      SignOuts.delete(sql, removed, now);
    }
    if (!replaced.isEmpty()) {
      sql.update(
          "UPDATE token.devices SET retired_at = ?, retired_reason = ? WHERE id = ANY(?)",
          now,
          Retired.REPLACED,
          Column.uuids(replaced, id -> id));
    }
  }

  /** Every lookup of a user passes their retired rows, which a phone could make without end. */
  static void forgetOldestRetired(Sql sql, String app, String user, int kept) {
    sql.update(
        """
        DELETE FROM token.devices WHERE id = ANY(ARRAY(
          SELECT id FROM token.devices WHERE app = ? AND user_id = ? AND retired_reason IS NOT NULL
          ORDER BY retired_at DESC OFFSET ? FOR UPDATE SKIP LOCKED))
        """,
        app,
        user,
        kept);
  }
}
