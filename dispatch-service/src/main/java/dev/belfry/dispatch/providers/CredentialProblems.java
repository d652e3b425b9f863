package dev.belfry.dispatch.providers;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Texts;
import dev.belfry.dispatch.engine.CredentialSender;
import dev.belfry.dispatch.engine.CredentialSenders;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.State;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The credentials that are in trouble on any replica. Each replica learns of trouble from its own
 * answers, and shares it here, so that whichever one is asked tells the same story.
 */
@Singleton
class CredentialProblems {
  private static final Logger LOG = Logger.getLogger(CredentialProblems.class);
  private static final Duration SHARE_EVERY = Duration.ofSeconds(1);

  /** A replica that has not repeated its word for this long is gone. */
  private static final Duration BELIEVED = Duration.ofSeconds(10);

  private final UUID replica = UUID.randomUUID();
  private final Map<String, State> logged = new HashMap<>();
  private final CredentialSenders senders;
  private final CredentialProblemRepository shared;
  private final Database database;
  private final Clock clock;
  private boolean anyShared;

  CredentialProblems(
      CredentialSenders senders,
      CredentialProblemRepository shared,
      Database database,
      Clock clock) {
    this.shared = shared;
    this.senders = senders;
    this.database = database;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.chore(Service.DISPATCH, "troubles", SHARE_EVERY, this::share);
    wiring.retention(Service.DISPATCH, "troubles", "seen_at", Duration.ofHours(1));
  }

  /** The worst that the other replicas say, by credential. */
  Map<String, Condition> elsewhere() {
    return shared.worstOfOthers(replica, clock.instant().minus(BELIEVED));
  }

  private boolean share() {
    Map<String, Condition> troubled = new HashMap<>();
    for (CredentialSender sender : senders.all()) {
      Condition condition = sender.condition();
      log(sender.credential().name(), condition);
      if (condition.state() != State.OK) {
        troubled.put(sender.credential().name(), condition);
      }
    }
    if (anyShared || !troubled.isEmpty()) {
      database.runInTransaction(sql -> replace(sql, troubled.entrySet()));
      anyShared = !troubled.isEmpty();
    }
    return false;
  }

  private void replace(Sql sql, Set<Map.Entry<String, Condition>> rows) {
    sql.update("DELETE FROM dispatch.troubles WHERE replica = ?", replica);
    sql.update(
        """
        INSERT INTO dispatch.troubles (replica, seen_at, credential, state, detail, since)
        SELECT ?, ?, * FROM unnest(?, ?, ?, ?)
        """,
        replica,
        clock.instant(),
        Column.texts(rows, Map.Entry::getKey),
        Column.wireNames(rows, row -> row.getValue().state()),
        Column.texts(rows, row -> printable(row.getValue().detail())),
        Column.instants(rows, row -> row.getValue().since()));
  }

  private void log(String credential, Condition condition) {
    State before = requireNonNullElse(logged.put(credential, condition.state()), State.OK);
    if (before != condition.state() && condition.state() == State.OK) {
      LOG.infof("%s works again", credential);
    } else if (before != condition.state()) {
      LOG.warnf(
          "%s is %s: %s", credential, condition.state().wire(), printable(condition.detail()));
    }
  }

  private static String printable(@Nullable String code) {
    return Texts.printable(requireNonNullElse(code, ""), 500);
  }
}
