package dev.belfry.token.erasure;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Command;
import dev.belfry.token.devices.SignOuts;
import dev.belfry.token.devices.Transactions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/**
 * Deletes an erased user's devices and memberships. What the user registers or joins after the
 * erasure was asked for is a new beginning, and stays, unless it has kept older traits.
 */
@Singleton
class Erasure {
  void wire(@Observes Wiring wiring) {
    wiring.onErase(Service.TOKEN, Erasure::erase);
  }

  private static void erase(Sql sql, Command.Erase erase) {
    Transactions.lockUser(sql, erase.app(), erase.user());
    List<UUID> devices =
        sql.query(
            """
            SELECT id FROM token.devices
            WHERE app = ? AND user_id = ? AND least(kept_since, last_registered_at) <= ?
            """,
            row -> row.getObject(1, UUID.class),
            erase.app(),
            erase.user(),
            erase.at());
    SignOuts.delete(sql, devices, erase.at());
    // A token that was registered again since counts as having left and come back.
    sql.update(
        """
        WITH renewed AS (
          SELECT id, first_registered_at, app FROM token.devices
          WHERE app = ? AND user_id = ? AND first_registered_at <= ?),
        ended AS (
          INSERT INTO token.sign_outs (at, id, since, app) SELECT ?, * FROM renewed ON CONFLICT DO NOTHING)
        UPDATE token.devices SET first_registered_at = last_registered_at
        WHERE id = ANY(ARRAY(SELECT id FROM renewed))
        """,
        erase.app(),
        erase.user(),
        erase.at(),
        erase.at());
    sql.update(
        "DELETE FROM token.topic_members WHERE app = ? AND user_id = ? AND joined_at <= ?",
        erase.app(),
        erase.user(),
        erase.at());
  }
}
