package dev.belfry.kit.withdrawal;

import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Command;

/** Deletes what one feature stores about a user. It may be called twice for one erasure. */
public interface Eraser {
  void erase(Sql sql, Command.Erase erase);
}
