package dev.belfry.token.registration;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.DeviceRows;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.Traits;
import dev.belfry.token.devices.Transactions;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Stores an import's registrations by the {@link OwnershipRules}, in a few statements a batch. */
@Singleton
public class BatchRegistry {
  private record Installation(String user, String id) {}

  private record Holdings(String user, int active, int retired) {}

  private final Transactions transactions;
  private final PendingErasures erasures;
  private final int maxPerUser;
  private final Clock clock;

  BatchRegistry(
      Transactions transactions, PendingErasures erasures, Settings settings, Clock clock) {
    this.erasures = erasures;
    this.transactions = transactions;
    this.maxPerUser = settings.devices().maxPerUser();
    this.clock = clock;
  }

  /** The same as registering each in turn. */
  public List<RegistrationResult> registerAll(App app, List<Registration> claims) {
    erasures.awaitCarriedOut(Service.TOKEN, app.name());
    return transactions.forApp(app.name(), sql -> settle(sql, app, claims, true));
  }

  /** What {@link #registerAll} would answer. */
  public List<RegistrationResult> rehearse(App app, List<Registration> claims) {
    return transactions.unlocked(sql -> settle(sql, app, claims, false));
  }

  private List<RegistrationResult> settle(
      Sql sql, App app, List<Registration> claims, boolean write) {
    List<StoredDevice> known = new ArrayList<>(holders(sql, app, claims));
    known.addAll(installed(sql, app, claims, known));
    List<Holdings> holdings = holdings(sql, app, claims);
    Map<String, Integer> counts =
        holdings.stream().collect(Collectors.toMap(Holdings::user, Holdings::active));
    OwnershipRules rules =
        new OwnershipRules(app.settings().sharedDevices(), maxPerUser, known, counts);
    Instant now = clock.instant();
    List<RegistrationResult> verdicts = new ArrayList<>(claims.size());
    claims.forEach(claim -> verdicts.add(rules.apply(claim, now)));
    if (write) {
      Displacement.write(sql, rules, now);
      DeviceRows.write(sql, app.name(), rules.registered());
      holdings.stream()
          .filter(held -> held.retired() > maxPerUser)
          .forEach(
              held -> Displacement.forgetOldestRetired(sql, app.name(), held.user(), maxPerUser));
    }
    return verdicts;
  }

  /** The rows with these tokens. Where tokens are shared, only the claimants' own matter. */
  private static List<StoredDevice> holders(Sql sql, App app, List<Registration> claims) {
    boolean shared = app.settings().sharedDevices();
    return sql.query(
        "SELECT "
            + DeviceRows.COLUMNS
            + """
            FROM unnest(?, ?) AS ids (low, high),
            LATERAL (SELECT * FROM token.devices WHERE id BETWEEN low AND high OFFSET 0) d
            WHERE d.app = ?
            """,
        DeviceRows::read,
        Column.uuids(claims, claim -> shared ? claim.id() : DeviceIds.lowest(claim.id())),
        Column.uuids(claims, claim -> shared ? claim.id() : DeviceIds.highest(claim.id())),
        app.name());
  }

  /**
   * The rows of the installations that the claims name, or that their tokens are known to be on.
   */
  private static List<StoredDevice> installed(
      Sql sql, App app, List<Registration> claims, List<StoredDevice> holders) {
    Set<Installation> installations = new HashSet<>();
    BiConsumer<String, Traits> note =
        (user, traits) -> {
          if (traits.installationId() != null) {
            installations.add(new Installation(user, traits.installationId()));
          }
        };
    claims.forEach(claim -> note.accept(claim.user(), claim.traits()));
    holders.forEach(holder -> note.accept(holder.user(), holder.traits()));
    if (installations.isEmpty()) {
      return List.of();
    }
    return sql.query(
        "SELECT "
            + DeviceRows.COLUMNS
            + """
            FROM unnest(?, ?) AS wanted (owner, installation),
            LATERAL (SELECT * FROM token.devices
                     WHERE app = ? AND user_id = owner AND installation_id = installation
                       AND retired_reason IS DISTINCT FROM ? OFFSET 0) d
            """,
        DeviceRows::read,
        Column.texts(installations, Installation::user),
        Column.texts(installations, Installation::id),
        app.name(),
        Retired.REPLACED);
  }

  /** How many devices the claimants have, of those who have any. */
  private static List<Holdings> holdings(Sql sql, App app, List<Registration> claims) {
    Set<String> users = new HashSet<>();
    claims.forEach(claim -> users.add(claim.user()));
    return sql.query(
        """
        SELECT owner, total - retired, retired FROM unnest(?) AS owner,
          LATERAL (SELECT count(*) AS total, count(retired_reason) AS retired FROM token.devices
                   WHERE app = ? AND user_id = owner) d
        WHERE total > 0
        """,
        row -> new Holdings(row.getString(1), row.getInt(2), row.getInt(3)),
        Column.texts(users, user -> user),
        app.name());
  }
}
