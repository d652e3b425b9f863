package dev.belfry.contract;

import org.jspecify.annotations.Nullable;

/** Where a provider finds one device. {@link Addresses} checks and normalises it. */
public record Address(
    Provider provider,
    String token,
    @Nullable Environment environment,
    @Nullable WebPushKeys keys) {

  public static Address of(Provider provider, String token) {
    return new Address(provider, token, null, null);
  }

  @Override
  public String toString() {
    return "Address[" + provider.wire() + "]";
  }
}
