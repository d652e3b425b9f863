package dev.belfry.preference.tallies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Json;
import dev.belfry.contract.Subject;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The tallies of some users, locked until the transaction ends. */
public final class Tallies {
  private final Map<TallyOwner, Tally> current = new HashMap<>();
  private final Set<TallyOwner> changed = new HashSet<>();

  private Tallies() {}

  /**
   * Locks them all in one statement, in an order that keeps two batches from deadlocking.
   *
   * @param began for each user, when the earliest of what is to be counted began
   */
  private static Tallies lock(Sql sql, Map<TallyOwner, Instant> began, Instant now) {
    Set<TallyOwner> owners = began.keySet();
    Tallies tallies = new Tallies();
    if (!owners.isEmpty()) {
      sql.query(
              """
              INSERT INTO preference.tallies AS known (app, user_id, began, touched_on)
              SELECT *, ? FROM unnest(?, ?, ?) AS owner (app, user_id, began)
              ORDER BY app COLLATE "C", user_id COLLATE "C"
              ON CONFLICT (app, user_id) DO UPDATE
              SET touched_on = excluded.touched_on, began = least(known.began, excluded.began)
              RETURNING app, user_id, badge, recent
              """,
              row ->
                  Map.entry(
                      new TallyOwner(row.getString(1), row.getString(2)),
                      new Tally(row.getInt(3), recent(row.getString(4)))),
              now.truncatedTo(ChronoUnit.DAYS),
              Column.texts(owners, TallyOwner::app),
              Column.texts(owners, TallyOwner::user),
              Column.instants(owners, began::get))
          .forEach(row -> tallies.current.put(row.getKey(), row.getValue()));
    }
    return tallies;
  }

  /** The same for the users of some records. */
  public static Tallies lock(Sql sql, Collection<? extends Subject> subjects, Instant now) {
    Map<TallyOwner, Instant> began = new HashMap<>();
    subjects.forEach(
        each ->
            began.merge(
                TallyOwner.of(each),
                each.began(),
                BinaryOperator.minBy(Comparator.naturalOrder())));
    return lock(sql, began, now);
  }

  public Tally of(TallyOwner owner) {
    return requireNonNull(current.get(owner), "only a locked tally can be read");
  }

  public void put(TallyOwner owner, Tally tally) {
    if (!tally.equals(current.put(owner, tally))) {
      changed.add(owner);
    }
  }

  public void save(Sql sql) {
    if (!changed.isEmpty()) {
      // The rows exist. An upsert finds each by its key, where a join might scan the table.
      sql.update(
          """
          INSERT INTO preference.tallies SELECT *, now() FROM unnest(?, ?, ?, ?)
          ON CONFLICT (app, user_id) DO UPDATE SET badge = excluded.badge, recent = excluded.recent
          """,
          Column.texts(changed, TallyOwner::app),
          Column.texts(changed, TallyOwner::user),
          Column.ints(changed, owner -> of(owner).badge()),
          Column.texts(changed, owner -> text(of(owner).recent())));
    }
  }

  private static Tally.Recent recent(@Nullable String text) {
    return text == null
        ? Tally.Recent.NOTHING
        : Json.read(text.getBytes(UTF_8), Tally.Recent.class);
  }

  private static @Nullable String text(Tally.Recent recent) {
    return recent.equals(Tally.Recent.NOTHING) ? null : new String(Json.write(recent), UTF_8);
  }
}
