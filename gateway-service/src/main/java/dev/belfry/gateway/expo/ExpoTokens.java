package dev.belfry.gateway.expo;

import dev.belfry.contract.Address;
import dev.belfry.contract.Addresses;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Provider;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a token's provider by its form, since Expo's {@code to} has no other place for it. */
final class ExpoTokens {
  private static final Pattern APNS = Pattern.compile("\\p{XDigit}{64,}");
  private static final Pattern EXPO =
      Pattern.compile("Expo(nent)?PushToken\\[.*|\\p{Alnum}{8}(-\\p{Alnum}{4}){3}-\\p{Alnum}{12}");

  /** FCM's oldest tokens have no colon, and are well over this long. */
  private static final int SHORTEST_PLAIN_FCM = 100;

  private ExpoTokens() {}

  static Optional<Address> address(String written) {
    String token = written.strip();
    Provider provider;
    if (EXPO.matcher(token).matches()) {
      provider = Provider.EXPO;
    } else if (APNS.matcher(token).matches()) {
      provider = Provider.APNS;
    } else if (token.contains(":")
        || token.length() >= SHORTEST_PLAIN_FCM
        || Addresses.isInstallationId(token)) {
      provider = Provider.FCM;
    } else {
      return Optional.empty();
    }
    try {
      return Optional.of(Address.of(provider, Addresses.token(provider, "to", token)));
    } catch (InvalidInput malformed) {
      return Optional.empty();
    }
  }
}
