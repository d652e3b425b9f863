package dev.belfry.token.registration;

import dev.belfry.contract.Address;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.Traits;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules of ownership and replacement. It is given the stored devices that some registrations
 * could touch, applies those one after another, and says what must be written.
 */
final class OwnershipRules {
  private final boolean sharedDevices;
  private final int maxPerUser;
  private final Map<String, Integer> activePerUser;
  private final Map<UUID, StoredDevice> devices = new HashMap<>();

  /** These two only grow, so what they name is checked against {@link #devices}. */
  private final Map<String, Set<UUID>> byToken = new HashMap<>();

  private final Map<StoredDevice.Slot, Set<UUID>> bySlot = new HashMap<>();

  private final Set<UUID> registered = new LinkedHashSet<>();
  private final Set<UUID> replaced = new HashSet<>();
  private final Set<UUID> removed = new HashSet<>();

  OwnershipRules(
      boolean sharedDevices,
      int maxPerUser,
      Collection<StoredDevice> known,
      Map<String, Integer> activePerUser) {
    this.sharedDevices = sharedDevices;
    this.maxPerUser = maxPerUser;
    this.activePerUser = new HashMap<>(activePerUser);
    known.forEach(this::index);
  }

  RegistrationResult apply(Registration claim, Instant now) {
    StoredDevice before = devices.get(claim.id());
    StoredDevice device = merge(claim, before, now);
    List<StoredDevice> rivals = rivals(device);
    List<StoredDevice> predecessors = predecessors(device);
    if (outdates(before, claim)
        || rivals.stream().anyMatch(rival -> outdates(rival, claim))
        || predecessors.stream().anyMatch(older -> older.active() && outdates(older, claim))) {
      return new RegistrationResult.Outdated();
    }
    boolean replaces = predecessors.stream().anyMatch(StoredDevice::active);
    boolean adds = device.active() && !replaces && (before == null || !before.active());
    if (adds && activePerUser.getOrDefault(claim.user(), 0) >= maxPerUser) {
      return new RegistrationResult.TooMany(maxPerUser);
    }
    if (claim.guarded() != null) {
      device = keeping(claim.guarded(), device, before, predecessors);
    }
    // Retired rivals and predecessors go too, or restoring them would undo this registration.
    for (StoredDevice rival : rivals) {
      forget(rival.id());
      removed.add(rival.id());
    }
    for (StoredDevice older : predecessors) {
      store(older.retire(new Retired(now, Retired.REPLACED)));
      replaced.add(older.id());
    }
    store(device);
    registered.add(device.id());
    return new RegistrationResult.Stored(
        device, before == null, rivals.stream().anyMatch(StoredDevice::active), replaces);
  }

  /** The devices to delete. Do that first: one may have come back since. */
  Set<UUID> removed() {
    return removed;
  }

  /** The devices to mark as replaced. Do that second. */
  Set<UUID> replaced() {
    return replaced;
  }

  /** The devices to write whole, last. */
  List<StoredDevice> registered() {
    return current(registered).toList();
  }

  private static StoredDevice merge(
      Registration claim, @Nullable StoredDevice before, Instant now) {
    Address given = claim.address();
    Environment environment = given.environment();
    if (environment == null && given.provider() == Provider.APNS) {
      environment = before == null ? Environment.PRODUCTION : before.address().environment();
    }
    Instant last = notAfter(now, claim.past().lastRegisteredAt());
    return new StoredDevice(
        claim.id(),
        claim.user(),
        new Address(given.provider(), given.token(), environment, given.keys()),
        claim.traits().over(before == null ? Traits.implied(given.provider()) : before.traits()),
        before == null
            ? notAfter(last, claim.past().firstRegisteredAt())
            : before.firstRegisteredAt(),
        last,
        claim.past().retired());
  }

  /** The backend's attributes follow an installation to its new token. */
  private static StoredDevice keeping(
      GuardedAttributes guarded,
      StoredDevice device,
      @Nullable StoredDevice before,
      List<StoredDevice> predecessors) {
    String stored =
        Stream.concat(Stream.ofNullable(before), predecessors.stream())
            .max(Comparator.comparing(StoredDevice::active).thenComparing(each -> !each.replaced()))
            .map(latest -> latest.traits().attributes())
            .orElse(null);
    return new StoredDevice(
        device.id(),
        device.user(),
        device.address(),
        device.traits().withAttributes(guarded.merge(device.traits().attributes(), stored)),
        device.firstRegisteredAt(),
        device.lastRegisteredAt(),
        device.retired());
  }

  private static Instant notAfter(Instant limit, @Nullable Instant time) {
    return time == null || time.isAfter(limit) ? limit : time;
  }

  /** Whether what is stored is newer than an imported row. A claim that is made now always wins. */
  private static boolean outdates(@Nullable StoredDevice stored, Registration claim) {
    if (stored == null) {
      return false;
    }
    if (claim.past().retired() != null) {
      return true;
    }
    Instant claimed = claim.past().lastRegisteredAt();
    Retired retired = stored.retired();
    return claimed != null
        && claimed.isBefore(retired == null ? stored.lastRegisteredAt() : retired.at());
  }

  /** The token's other owners, who lose it. */
  private List<StoredDevice> rivals(StoredDevice device) {
    if (sharedDevices) {
      return List.of();
    }
    return current(byToken.get(device.address().token()))
        .filter(other -> other.hasToken(device.address()) && !other.id().equals(device.id()))
        .toList();
  }

  /** The installation's other tokens, which it replaces. */
  private List<StoredDevice> predecessors(StoredDevice device) {
    StoredDevice.Slot slot = device.slot();
    if (slot == null || device.replaced()) {
      return List.of();
    }
    return current(bySlot.get(slot))
        .filter(other -> slot.equals(other.slot()) && !other.id().equals(device.id()))
        .filter(other -> !other.replaced())
        .toList();
  }

  private Stream<StoredDevice> current(@Nullable Set<UUID> ids) {
    return ids == null ? Stream.empty() : ids.stream().map(devices::get).filter(Objects::nonNull);
  }

  private void store(StoredDevice device) {
    forget(device.id());
    index(device);
    if (device.active()) {
      activePerUser.merge(device.user(), 1, Integer::sum);
    }
  }

  private void forget(UUID id) {
    StoredDevice gone = devices.remove(id);
    if (gone != null && gone.active()) {
      activePerUser.merge(gone.user(), -1, Integer::sum);
    }
  }

  private void index(StoredDevice device) {
    devices.put(device.id(), device);
    byToken.computeIfAbsent(device.address().token(), token -> new HashSet<>()).add(device.id());
    StoredDevice.Slot slot = device.slot();
    if (slot != null) {
      bySlot.computeIfAbsent(slot, place -> new HashSet<>()).add(device.id());
    }
  }
}
