package dev.belfry.token.registration;

import dev.belfry.contract.Address;
import dev.belfry.contract.Environment;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.DeviceRows;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.SignOuts;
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
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Stores registrations by the {@link OwnershipRules}'s rules, in a few statements however many they
 * are.
 */
@Singleton
public class Registry {
  private record Installation(String user, String id) {}

  private record Holdings(String user, int active, int retired) {}

  private final Transactions transactions;
  private final PendingErasures erasures;
  private final int maxPerUser;
  private final Clock clock;

  Registry(Transactions transactions, PendingErasures erasures, Settings settings, Clock clock) {
    this.erasures = erasures;
    this.transactions = transactions;
    this.maxPerUser = settings.devices().maxPerUser();
    this.clock = clock;
  }

  /**
   * One that keeps something of what is stored must not overtake an erasure, and so is done twice.
   */
  RegistrationResult register(App app, Registration claim) {
    Predicate<List<RegistrationResult>> standsAlone =
        verdicts -> keepsNothing(claim, verdicts.get(0));
    List<RegistrationResult> verdicts = register(app, claim, standsAlone);
    if (!standsAlone.test(verdicts)) {
      erasures.awaitCarriedOut(Service.TOKEN, app.name());
      verdicts = register(app, claim, any -> true);
    }
    return verdicts.get(0);
  }

  /** The same as registering each in turn. */
  public List<RegistrationResult> registerAll(App app, List<Registration> claims) {
    erasures.awaitCarriedOut(Service.TOKEN, app.name());
    return transactions.forApp(app.name(), sql -> settle(sql, app, claims, any -> true));
  }

  /** What {@link #registerAll} would answer. */
  public List<RegistrationResult> rehearse(App app, List<Registration> claims) {
    return transactions.unlocked(sql -> settle(sql, app, claims, any -> false));
  }

  void unregister(App app, String user, Address address) {
    UUID id = DeviceIds.of(app.name(), address, user);
    transactions.unlocked(sql -> SignOuts.delete(sql, List.of(id), clock.instant()));
  }

  private List<RegistrationResult> register(
      App app, Registration claim, Predicate<List<RegistrationResult>> write) {
    return transactions.forDevice(
        app.name(), claim.user(), claim.id(), sql -> settle(sql, app, List.of(claim), write));
  }

  private static boolean keepsNothing(Registration claim, RegistrationResult verdict) {
    return verdict instanceof RegistrationResult.Stored stored
        && (stored.created()
            || (stored
                    .device()
                    .traits()
                    .equals(claim.traits().over(Traits.implied(claim.address().provider())))
                && (claim.address().environment() != null
                    || stored.device().address().environment() != Environment.SANDBOX)));
  }

  private List<RegistrationResult> settle(
      Sql sql, App app, List<Registration> claims, Predicate<List<RegistrationResult>> write) {
    List<StoredDevice> known = new ArrayList<>(holders(sql, app, claims));
    known.addAll(installed(sql, app, claims, known));
    // Most registrations repeat an active device, which cannot pass the limit.
    boolean repeat =
        claims.size() == 1
            && known.stream().anyMatch(row -> row.active() && row.id().equals(claims.get(0).id()));
    List<Holdings> holdings = repeat ? List.of() : holdings(sql, app, claims);
    Map<String, Integer> counts =
        holdings.stream().collect(Collectors.toMap(Holdings::user, Holdings::active));
    OwnershipRules ledger =
        new OwnershipRules(app.settings().sharedDevices(), maxPerUser, known, counts);
    Instant now = clock.instant();
    List<RegistrationResult> verdicts = new ArrayList<>(claims.size());
    claims.forEach(claim -> verdicts.add(ledger.apply(claim, now)));
    if (write.test(verdicts)) {
      write(sql, app, ledger, now);
      holdings.stream()
          .filter(held -> held.retired() > maxPerUser)
          .forEach(held -> forgetOldestRetired(sql, app, held.user()));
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

  /** Every lookup of a user passes their retired rows, which a phone could make without end. */
  private void forgetOldestRetired(Sql sql, App app, String user) {
    sql.update(
        """
        DELETE FROM token.devices WHERE id = ANY(ARRAY(
          SELECT id FROM token.devices WHERE app = ? AND user_id = ? AND retired_reason IS NOT NULL
          ORDER BY retired_at DESC OFFSET ? FOR UPDATE SKIP LOCKED))
        """,
        app.name(),
        user,
        maxPerUser);
  }

  private static void write(Sql sql, App app, OwnershipRules ledger, Instant now) {
    Set<UUID> removed = ledger.removed();
    Set<UUID> replaced = ledger.replaced();
    if (!removed.isEmpty() && !replaced.isEmpty()) {
      // Two users who swap tokens at once would otherwise each wait for the other's row.
      sql.query(
          "SELECT 1 FROM token.devices WHERE id = ANY(? || ?) ORDER BY id FOR UPDATE",
          row -> true,
          Column.uuids(removed, id -> id),
          Column.uuids(replaced, id -> id));
    }
    if (!removed.isEmpty()) {
      SignOuts.delete(sql, removed, now);
    }
    if (!replaced.isEmpty()) {
      sql.update(
          "UPDATE token.devices SET retired_at = ?, retired_reason = ? WHERE id = ANY(?)",
          now,
          Retired.REPLACED,
          Column.uuids(replaced, id -> id));
    }
    DeviceRows.write(sql, app.name(), ledger.registered());
  }
}
