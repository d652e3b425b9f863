package dev.belfry.dispatch.transport;

import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One app's way in to one provider, which has its own queue, limits and circuit breaker.
 *
 * @param environment the only environment that it serves, where the provider has several
 * @param files when one of these changes, a new transport takes over from the old
 * @param opener reads the files but calls nobody; throws {@link BadSetting} if one is unusable
 */
public record Credential(
    String app,
    Provider provider,
    @Nullable Environment environment,
    Limits limits,
    List<Path> files,
    Supplier<Transport> opener) {

  /** How logs and threads call it. */
  public String name() {
    return app + "/" + provider.wire() + (environment == null ? "" : "/" + environment.wire());
  }
}
