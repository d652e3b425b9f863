package dev.belfry.token.registration;

import dev.belfry.contract.Address;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.SessionSql;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.DeviceEntity;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.DeviceRepository;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.Traits;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores one registration by the {@link OwnershipRules}. */
@Singleton
class Registry {
  private final DeviceRepository devices;
  private final PendingErasures erasures;
  private final int maxPerUser;
  private final Clock clock;

  Registry(DeviceRepository devices, PendingErasures erasures, Settings settings, Clock clock) {
    this.devices = devices;
    this.erasures = erasures;
    this.maxPerUser = settings.devices().maxPerUser();
    this.clock = clock;
  }

  /** One that depends on what is stored must not overtake an erasure, and so is done twice. */
  RegistrationResult register(App app, Registration claim) {
    return attempt(app, claim, false)
        .or(
            () -> {
              erasures.awaitCarriedOut(Service.TOKEN, app.name());
              return attempt(app, claim, true);
            })
        .orElseThrow();
  }

  void unregister(App app, String user, Address address) {
    devices.signOut(DeviceIds.of(app.name(), address, user), clock.instant());
  }

  /** Empty, with nothing written, if the result depends on what is stored and may not. */
  @Transactional
  Optional<RegistrationResult> attempt(App app, Registration claim, boolean mayDependOnStored) {
    DeviceEntity row = devices.lock(app.name(), claim.user(), claim.id()).orElse(null);
    List<DeviceEntity> own = ownRows(app, claim, row);
    List<DeviceEntity> others =
        app.settings().sharedDevices() ? List.of() : devices.otherOwners(app.name(), claim.id());
    // Most registrations repeat an active device, which cannot pass the limit.
    DeviceRepository.Counts counts =
        row != null && row.device().active()
            ? new DeviceRepository.Counts(0, 0)
            : devices.counts(app.name(), claim.user());
    OwnershipRules rules =
        rules(
            app,
            Stream.concat(own.stream(), others.stream()).map(DeviceEntity::device).toList(),
            Map.of(claim.user(), (int) counts.active()));
    Instant now = clock.instant();
    RegistrationResult result = rules.apply(claim, now);
    boolean standsAlone = sameDevice(result, rules(app, List.of(), Map.of()).apply(claim, now));
    if (!standsAlone && !mayDependOnStored) {
      return Optional.empty();
    }
    if (result instanceof RegistrationResult.Stored stored) {
      SessionSql.run(devices.getSession(), sql -> Displacement.write(sql, rules, now));
      DeviceEntity written = row != null ? row : new DeviceEntity(app.name(), stored.device());
      written.register(stored.device(), standsAlone ? null : oldestTrait(own));
      devices.persist(written);
    }
    if (counts.retired() > maxPerUser) {
      SessionSql.run(
          devices.getSession(),
          sql -> Displacement.forgetOldestRetired(sql, app.name(), claim.user(), maxPerUser));
    }
    return Optional.of(result);
  }

  /** The device's row, and those of the installation that it names or is known to be on. */
  private List<DeviceEntity> ownRows(App app, Registration claim, @Nullable DeviceEntity row) {
    List<DeviceEntity> rows = new ArrayList<>();
    Traits traits = claim.traits();
    if (row != null) {
      rows.add(row);
      traits = traits.over(row.device().traits());
    }
    if (traits.installationId() != null) {
      rows.addAll(devices.installed(app.name(), claim.user(), traits.installationId()));
    }
    return rows;
  }

  private OwnershipRules rules(App app, List<StoredDevice> known, Map<String, Integer> active) {
    return new OwnershipRules(app.settings().sharedDevices(), maxPerUser, known, active);
  }

  private static boolean sameDevice(RegistrationResult one, RegistrationResult other) {
    return one instanceof RegistrationResult.Stored first
        && other instanceof RegistrationResult.Stored second
        && first.device().traits().equals(second.device().traits())
        && first.device().address().environment() == second.device().address().environment();
  }

  private static @Nullable Instant oldestTrait(List<DeviceEntity> rows) {
    return rows.stream().map(DeviceEntity::oldestTrait).min(Comparator.naturalOrder()).orElse(null);
  }
}
