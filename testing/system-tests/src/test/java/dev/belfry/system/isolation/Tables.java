package dev.belfry.system.isolation;

import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Looks into an instance's tables, and plants faults there. */
record Tables(Belfry belfry) {
  void run(String statement, Object... arguments) throws SQLException {
    try (Connection database = belfry.database();
        PreparedStatement prepared = prepare(database, statement, arguments)) {
      prepared.execute();
    }
  }

  long number(String query, Object... arguments) throws SQLException {
    try (Connection database = belfry.database();
        PreparedStatement prepared = prepare(database, query, arguments);
        ResultSet rows = prepared.executeQuery()) {
      rows.next();
      return rows.getLong(1);
    }
  }

  /** Until it is closed, the table refuses new rows that meet the condition, as a bug would. */
  AutoCloseable refusing(String table, String condition) throws SQLException {
    String name = "\"" + Names.unique("planted") + "\"";
    run(
        "ALTER TABLE "
            + table
            + " ADD CONSTRAINT "
            + name
            + " CHECK (NOT ("
            + condition
            + ")) NOT VALID");
    return () -> run("ALTER TABLE " + table + " DROP CONSTRAINT " + name);
  }

  private static PreparedStatement prepare(
      Connection database, String statement, Object[] arguments) throws SQLException {
    PreparedStatement prepared = database.prepareStatement(statement);
    for (int at = 0; at < arguments.length; at++) {
      prepared.setObject(at + 1, arguments[at]);
    }
    return prepared;
  }
}
