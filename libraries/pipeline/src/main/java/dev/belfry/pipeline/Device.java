package dev.belfry.pipeline;

import dev.belfry.contract.Address;
import dev.belfry.contract.Provider;
import dev.belfry.contract.WireName;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the later stages need to know of a device.
 *
 * @param kind what its token is for
 * @param platform the system behind an FCM or Expo token, if the app said
 * @param bundleId one of the app's further bundle ids; absent for the main one
 * @param activityId the Live Activity that its token updates
 * @param registeredAt when it was last registered, if that was after its message was accepted. A
 *     {@link SignOut} from before then does not apply
 */
public record Device(
    String id,
    Address address,
    TokenKind kind,
    @Nullable Platform platform,
    @Nullable String bundleId,
    @Nullable String activityId,
    @Nullable String locale,
    @Nullable Instant registeredAt) {

  /** Stands in for a device in a delivery to a user's inbox. */
  public static final Device INBOX = of("inbox", Address.of(Provider.INBOX, "inbox"));

  public Device(
      String id,
      Address address,
      TokenKind kind,
      @Nullable Platform platform,
      @Nullable String bundleId,
      @Nullable String activityId,
      @Nullable String locale) {
    this(id, address, kind, platform, bundleId, activityId, locale, null);
  }

  public static Device of(String id, Address address) {
    return new Device(id, address, TokenKind.ALERT, null, null, null, null);
  }

  public Provider provider() {
    return address.provider();
  }

  public enum TokenKind implements WireName {
    ALERT,
    VOIP,
    LIVE_ACTIVITY,
    LIVE_ACTIVITY_START
  }

  public enum Platform implements WireName {
    IOS,
    ANDROID,
    WEB
  }
}
