package dev.belfry.token.registration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Address;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Device.TokenKind;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.devices.Traits;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class OwnershipRulesTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final int LIMIT = 3;

  /** Stands for the table: it is changed only as the rules say, and in their order. */
  private static final class Table {
    final Map<UUID, StoredDevice> rows = new HashMap<>();
    boolean shared;

    List<RegistrationResult> register(Registration... claims) {
      Map<String, Integer> counts = new HashMap<>();
      active().forEach(device -> counts.merge(device.user(), 1, Integer::sum));
      OwnershipRules rules = new OwnershipRules(shared, LIMIT, rows.values(), counts);
      List<RegistrationResult> verdicts =
          Stream.of(claims).map(claim -> rules.apply(claim, NOW)).toList();
      rows.keySet().removeAll(rules.removed());
      Retired replaced = new Retired(NOW, Retired.REPLACED);
      rules.replaced().forEach(id -> rows.computeIfPresent(id, (key, row) -> row.retire(replaced)));
      rules.registered().forEach(device -> rows.put(device.id(), device));
      return verdicts;
    }

    List<StoredDevice> active() {
      return rows.values().stream().filter(StoredDevice::active).toList();
    }

    List<String> owners() {
      return active().stream().map(row -> row.user() + ":" + row.address().token()).toList();
    }
  }

  private final Table table = new Table();

  @Test
  void aTokenPassesToItsLatestOwner() {
    table.register(claim("ann", "aa", null), claim("bob", "aa", null));

    assertThat(table.owners()).containsExactly("bob:aa");
  }

  @Test
  void aSharedTokenKeepsEveryOwner() {
    table.shared = true;
    table.register(claim("ann", "aa", null), claim("bob", "aa", null));

    assertThat(table.owners()).containsExactlyInAnyOrder("ann:aa", "bob:aa");
  }

  @Test
  void aNewTokenReplacesOnlyItsOwnUsersTokenOfTheSameKind() {
    table.register(
        claim("ann", "aa", "phone"),
        claim("ann", "bb", "phone", TokenKind.VOIP),
        claim("bob", "cc", "phone"),
        claim("ann", "dd", "phone"));

    assertThat(table.owners()).containsExactlyInAnyOrder("ann:bb", "bob:cc", "ann:dd");
  }

  @Test
  void aFullUserCanStillRepeatAndReplace() {
    table.register(claim("ann", "aa", "phone"), claim("ann", "bb", null), claim("ann", "cc", null));

    assertThat(
            table.register(
                claim("ann", "dd", null), claim("ann", "bb", null), claim("ann", "ee", "phone")))
        .hasExactlyElementsOfTypes(
            RegistrationResult.TooMany.class,
            RegistrationResult.Stored.class,
            RegistrationResult.Stored.class);
  }

  @Test
  void anOlderRowOfAnImportChangesNothing() {
    table.register(claim("ann", "aa", "phone"));
    Registration.Past yesterday = new Registration.Past(null, NOW.minusSeconds(86_400), null);

    assertThat(
            table.register(
                claim("bob", "aa", null).with(yesterday),
                claim("ann", "bb", "phone").with(yesterday)))
        .containsOnly(new RegistrationResult.Outdated());
    assertThat(table.owners()).containsExactly("ann:aa");
  }

  @Property(tries = 300, seed = "11")
  void aBatchEndsAsItsClaimsWouldOneByOne(
      @ForAll @Size(max = 30) List<@IntRange(max = 53) Integer> choices) {
    Registration[] claims =
        choices.stream()
            .map(n -> claim("u" + n % 3, "a" + n / 3 % 6, n < 18 ? null : "phone" + n / 18))
            .toArray(Registration[]::new);
    Table inTurn = new Table();
    Table atOnce = new Table();

    Stream.of(claims).forEach(inTurn::register);
    atOnce.register(Arrays.copyOfRange(claims, 0, claims.length / 2));
    atOnce.register(Arrays.copyOfRange(claims, claims.length / 2, claims.length));

    assertThat(atOnce.rows).isEqualTo(inTurn.rows);
    List<StoredDevice> active = atOnce.active();
    assertThat(active.stream().map(device -> device.address().token())).doesNotHaveDuplicates();
    assertThat(active.stream().map(StoredDevice::slot).filter(Objects::nonNull))
        .doesNotHaveDuplicates();
    assertThat(active.stream().collect(Collectors.groupingBy(StoredDevice::user)).values())
        .allMatch(devices -> devices.size() <= LIMIT);
  }

  private static Registration claim(String user, String token, String installation) {
    return claim(user, token, installation, null);
  }

  private static Registration claim(
      String user, String token, String installation, TokenKind kind) {
    Address address = Address.of(Provider.APNS, token);
    return new Registration(
        DeviceIds.of("demo", address, user),
        user,
        address,
        new Traits(kind, null, null, null, installation, null, null, null),
        Registration.Past.NONE);
  }
}
