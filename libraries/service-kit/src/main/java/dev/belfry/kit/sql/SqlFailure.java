package dev.belfry.kit.sql;

import java.sql.SQLException;

/** An {@link SQLException}, unchecked. {@link Outage#explains} tells whose fault it is. */
public final class SqlFailure extends RuntimeException {
  SqlFailure(SQLException cause) {
    super("SQLSTATE " + cause.getSQLState(), cause);
  }
}
