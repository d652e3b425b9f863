package dev.belfry.contract.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/** Ids derived from what they name, so that doing the same work again yields the same id. */
public final class Ids {
  private Ids() {}

  /** No part may hold a NUL, which {@link Texts#name} ensures for users' names. */
  public static UUID of(String... parts) {
    return UUID.nameUUIDFromBytes(String.join("\0", parts).getBytes(UTF_8));
  }
}
