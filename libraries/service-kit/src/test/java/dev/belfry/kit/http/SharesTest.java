package dev.belfry.kit.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharesTest {
  private static final Party SHOP = Party.backendOf("shop");
  private static final Party BANK = Party.backendOf("bank");

  private final List<String> served = new ArrayList<>();

  @Test
  void eachAppLeavesSomeForTheNext() {
    Shares shares = new Shares(18, 2, 4);

    assertThat(Stream.of("a", "b", "c", "d").map(app -> takeAll(shares, Party.backendOf(app))))
        .containsExactly(12, 4, 2, 0);
  }

  @Test
  void aUserLeavesSomeForTheAppsOtherCallers() {
    Shares shares = new Shares(18, 2, 4);

    assertThat(takeAll(shares, new Party("shop", "ann"))).isEqualTo(4);
    assertThat(takeAll(shares, SHOP)).isEqualTo(8);
  }

  @Test
  void appsAndTheirCallersTakeTurns() {
    Shares shares = new Shares(1, 1, 1);
    Map<String, Shares.Claim> claims = new HashMap<>();
    for (String name : List.of("shop1", "shop2", "shop3", "ann1", "bank1", "bank2")) {
      Party party =
          name.startsWith("ann") ? new Party("shop", "ann") : name.startsWith("shop") ? SHOP : BANK;
      claims.put(name, shares.claim(party, 1, () -> served.add(name)));
    }

    for (int turn = 0; turn < claims.size(); turn++) {
      claims.get(served.get(turn)).release();
    }

    assertThat(served).containsExactly("shop1", "bank1", "shop2", "bank2", "ann1", "shop3");
  }

  @Test
  void smallClaimsCannotStarveALargeOne() {
    Shares shares = new Shares(10, 1, 0);
    Shares.Claim first = shares.claim(SHOP, 2, () -> {});
    shares.claim(BANK, 9, () -> served.add("large"));
    shares.claim(SHOP, 2, () -> served.add("small"));

    first.release();

    assertThat(served).containsExactly("large");
  }

  @Test
  void anyOrderOfClaimsAndReleasesStaysWithinTheCapacityAndLeaksNothing() {
    Random random = new Random(12);
    Shares shares = new Shares(20, 2, 4);
    Map<Shares.Claim, Integer> amounts = new LinkedHashMap<>();
    for (int step = 0; step < 5000; step++) {
      if (amounts.isEmpty() || random.nextBoolean()) {
        int amount = 1 + random.nextInt(6);
        String user = random.nextBoolean() ? null : "user" + random.nextInt(3);
        amounts.put(
            shares.claim(new Party("app" + random.nextInt(3), user), amount, () -> {}), amount);
      } else {
        Shares.Claim claim = List.copyOf(amounts.keySet()).get(random.nextInt(amounts.size()));
        amounts.remove(claim);
        claim.release();
        claim.release();
      }
      int held =
          amounts.keySet().stream().filter(Shares.Claim::granted).mapToInt(amounts::get).sum();
      assertThat(held).isBetween(amounts.isEmpty() ? 0 : 1, 20);
    }
    amounts.keySet().forEach(Shares.Claim::release);

    assertThat(shares.tryClaim(SHOP, 20)).isNotNull();
  }

  private static int takeAll(Shares shares, Party party) {
    int taken = 0;
    while (shares.tryClaim(party, 1) != null) {
      taken++;
    }
    return taken;
  }
}
