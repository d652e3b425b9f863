package dev.belfry.gateway.intake;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.CopyRows;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.sql.SqlFailure;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Adds to the {@link Requests}. One thread uses it, outside any transaction. */
public final class RequestStore {
  private static final String TARGET = "gateway.requests (" + Requests.COLUMNS + ", user_hashes)";
  private static final String INSERT =
      "INSERT INTO "
          + TARGET
          + """
          SELECT unnest(?), unnest(?), unnest(?),
                 to_timestamp(unnest(?) / 1000.0::float8), to_timestamp(unnest(?) / 1000.0::float8),
                 unnest(?), unnest(?), unnest(?), unnest(?), unnest(?), unnest(?)
          ON CONFLICT DO NOTHING
          """;
  private static final String UNIQUE_VIOLATION = "23505";

  /** A batch this large is copied in, at half the cost, in the hope that it holds no repeat. */
  private static final int LARGE = 200;

  /** A copy that fails is wasted, and PostgreSQL logs it. So none follows soon after a repeat. */
  private static final Duration WARY = Duration.ofMinutes(5);

  private final Clock clock;
  private Instant waryUntil = Instant.MIN;

  public RequestStore(Clock clock) {
    this.clock = clock;
  }

  /**
   * Stores requests, no two with the same key, and returns what was there before for those that
   * were known already.
   */
  public Map<NotificationKey, AcceptedRequest> store(Sql sql, List<Requests.Candidate> candidates) {
    // A fixed order keeps two replicas from deadlocking.
    List<Requests.Candidate> sorted = new ArrayList<>(candidates);
    sorted.sort(Comparator.comparing(candidate -> candidate.request().key()));
    boolean hopeful = sorted.size() >= LARGE && clock.instant().isAfter(waryUntil);
    if ((hopeful && copied(sql, sorted)) || insert(sql, sorted) == sorted.size()) {
      return Map.of();
    }
    waryUntil = clock.instant().plus(WARY);
    Map<NotificationKey, AcceptedRequest> known =
        Requests.find(sql, sorted.stream().map(each -> each.request().key()).toList());
    // One that is stored just as it is offered may as well be new.
    sorted.forEach(each -> known.remove(each.request().key(), each.request()));
    return known;
  }

  /** Stores all of them, or else none. */
  private static boolean copied(Sql sql, List<Requests.Candidate> candidates) {
    CopyRows rows = new CopyRows();
    for (Requests.Candidate candidate : candidates) {
      AcceptedRequest request = candidate.request();
      RequestSummary summary = request.summary();
      rows.row(11).text(request.key().app()).text(request.key().id()).bigint(request.source());
      rows.time(summary.acceptedAt()).time(summary.dueAt()).text(summary.kind().wire());
      rows.text(summary.category()).text(summary.template()).text(summary.audience());
      rows.integer(summary.listed()).bytes(Requests.hashes(candidate.to()));
    }
    try {
      sql.copy(TARGET, rows);
      return true;
    } catch (SqlFailure e) {
      if (e.getCause() instanceof SQLException cause
          && UNIQUE_VIOLATION.equals(cause.getSQLState())) {
        return false;
      }
      throw e;
    }
  }

  private static int insert(Sql sql, List<Requests.Candidate> candidates) {
    List<AcceptedRequest> requests = candidates.stream().map(Requests.Candidate::request).toList();
    return sql.update(
        INSERT,
        Column.texts(requests, each -> each.key().app()),
        Column.texts(requests, each -> each.key().id()),
        Column.longs(requests, AcceptedRequest::source),
        Column.longs(requests, each -> each.summary().acceptedAt().toEpochMilli()),
        Column.longs(requests, each -> each.summary().dueAt().toEpochMilli()),
        Column.wireNames(requests, each -> each.summary().kind()),
        Column.texts(requests, each -> each.summary().category()),
        Column.texts(requests, each -> each.summary().template()),
        Column.texts(requests, each -> each.summary().audience()),
        Column.ints(requests, each -> each.summary().listed()),
        Column.bytes(candidates, each -> Requests.hashes(each.to())));
  }
}
