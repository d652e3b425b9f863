package dev.belfry.contract;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The channels to use: all of them, or the first that reaches the user.
 *
 * @param escalateAfter seconds to wait for a device's report before trying the next channel
 */
public record Route(Mode mode, List<Channel> channels, @Nullable Integer escalateAfter) {
  public static final Route PUSH = new Route(Mode.ALL, List.of(Channel.PUSH), null);

  public enum Mode implements WireName {
    ALL,
    FIRST
  }
}
