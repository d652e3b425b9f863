package dev.belfry.token.erasure;

import dev.belfry.contract.pipeline.Command;
import dev.belfry.kit.Service;
import dev.belfry.kit.Wiring;
import dev.belfry.kit.sql.Sql;
import dev.belfry.token.devices.Transactions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Deletes an erased user's devices and memberships. What the user registers or joins after the
 * erasure was asked for is a new beginning, and stays.
 */
@Singleton
class Erasure {
  void wire(@Observes Wiring wiring) {
    wiring.onErase(Service.TOKEN, Erasure::erase);
  }

  private static void erase(Sql sql, Command.Erase erase) {
    Transactions.lockUser(sql, erase.app(), erase.user());
    sql.update(
        "DELETE FROM token.devices WHERE app = ? AND user_id = ? AND last_registered_at <= ?",
        erase.app(),
        erase.user(),
        erase.at());
    sql.update(
        "DELETE FROM token.topic_members WHERE app = ? AND user_id = ? AND joined_at <= ?",
        erase.app(),
        erase.user(),
        erase.at());
  }
}
