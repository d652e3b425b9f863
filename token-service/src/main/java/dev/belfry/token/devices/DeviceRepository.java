package dev.belfry.token.devices;

import dev.belfry.kit.sql.SessionSql;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Devices, as routes read and write them. A query by id leaves the app to be checked here: given
 * both, the planner may walk all of the app's devices in the other index.
 */
@Singleton
public class DeviceRepository implements PanacheRepositoryBase<DeviceEntity, UUID> {
  /** How many devices a user has in each state. */
  public record Counts(long active, long retired) {}

  /** A user's next devices in one state, the oldest first. */
  @Transactional
  List<StoredDevice> ofUser(
      String app, String user, DeviceState state, Instant afterTime, UUID afterId, int most) {
    SessionSql.run(getSession(), Transactions::planByIndex);
    String query =
        """
        app = ?1 and userId = ?2 and retiredReason is %s
        and (firstRegisteredAt, id) > (?3, ?4) order by firstRegisteredAt, id
        """
            .formatted(state == DeviceState.ACTIVE ? "null" : "not null");
    return find(query, app, user, afterTime, afterId).range(0, most - 1).list().stream()
        .map(DeviceEntity::device)
        .toList();
  }

  @Transactional
  Optional<StoredDevice> inApp(String app, UUID id) {
    SessionSql.run(getSession(), Transactions::planByIndex);
    return findByIdOptional(id).filter(row -> row.belongsTo(app)).map(DeviceEntity::device);
  }

  /** Deletes a device, if it exists, and records that it has left its user. */
  @Transactional
  public void signOut(UUID id, Instant now) {
    SessionSql.run(
        getSession(),
        sql -> {
          Transactions.planByIndex(sql);
          SignOuts.delete(sql, List.of(id), now);
        });
  }

  /**
   * Comes first in a registration. It excludes others of the same user or token, so nobody else
   * inserts the row; and it locks the row, which signing out and retiring change at any time.
   */
  @Transactional(TxType.MANDATORY)
  public Optional<DeviceEntity> lock(String app, String user, UUID id) {
    SessionSql.run(getSession(), sql -> Transactions.lockDevice(sql, app, user, id));
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE);
  }

  /** The other users' rows that may have the same token as this device. */
  @Transactional(TxType.MANDATORY)
  public List<DeviceEntity> otherOwners(String app, UUID id) {
    return list(
            "id between ?1 and ?2 and id <> ?3", DeviceIds.lowest(id), DeviceIds.highest(id), id)
        .stream()
        .filter(row -> row.belongsTo(app))
        .toList();
  }

  /** An installation's devices, but for those that a newer token has replaced. */
  @Transactional(TxType.MANDATORY)
  public List<DeviceEntity> installed(String app, String user, String installation) {
    return list(
        "app = ?1 and userId = ?2 and installationId = ?3 and retiredReason is distinct from ?4",
        app,
        user,
        installation,
        Retired.REPLACED);
  }

  @Transactional(TxType.MANDATORY)
  public Counts counts(String app, String user) {
    return getSession()
        .createSelectionQuery(
            """
            select count(*) - count(retiredReason), count(retiredReason)
            from DeviceEntity where app = ?1 and userId = ?2
            """,
            Counts.class)
        .setParameter(1, app)
        .setParameter(2, user)
        .getSingleResult();
  }
}
