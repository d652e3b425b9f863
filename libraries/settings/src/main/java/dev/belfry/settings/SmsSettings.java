package dev.belfry.settings;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An app's Twilio account.
 *
 * @param from a number, a sender name, or a Messaging Service's SID
 */
public record SmsSettings(
    String accountSid,
    @Nullable Secret authToken,
    String from,
    @Nullable URI url,
    @Nullable Path caFile,
    LimitSettings limits) {

  public SmsSettings {
    if (!accountSid.matches("\\p{Alnum}+")) {
      throw new BadSetting("account-sid", "must be letters and digits, beginning with AC");
    }
  }
}
