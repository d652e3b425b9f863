package dev.belfry.kit.sql;

import java.util.function.Consumer;
import java.util.function.Function;
import org.hibernate.Session;

/**
 * Plain SQL inside a {@code @Transactional} method, for locks and for statements that a route
 * shares with a stage. It runs on the session's connection, and sees the entities' changes.
 */
public final class SessionSql {
  private SessionSql() {}

  public static <T> T call(Session session, Function<Sql, T> work) {
    session.flush();
    return session.doReturningWork(connection -> work.apply(new Sql(connection)));
  }

  public static void run(Session session, Consumer<Sql> work) {
    session.flush();
    session.doWork(connection -> work.accept(new Sql(connection)));
  }
}
