package dev.belfry.settings;

import dev.belfry.contract.WireName;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An app's FCM credential.
 *
 * @param connections the most that each lane opens
 */
public record FcmSettings(
    Path serviceAccountFile,
    @Nullable URI url,
    @Nullable Path caFile,
    @Default("16") int connections,
    @Default("direct") Transport transport,
    LimitSettings limits) {
  private static final int MOST_SDK_THREADS = 500;

  /** Who makes the requests: Belfry itself, or Google's firebase-admin. */
  public enum Transport implements WireName {
    DIRECT,
    SDK
  }

  public FcmSettings {
    Integer inFlight = limits.maxInFlight();
    if (transport == Transport.SDK && inFlight != null && inFlight > MOST_SDK_THREADS) {
      throw new BadSetting(
          "limits.max-in-flight",
          "must be at most %d with transport sdk, which takes a thread for each request"
              .formatted(MOST_SDK_THREADS));
    }
  }
}
