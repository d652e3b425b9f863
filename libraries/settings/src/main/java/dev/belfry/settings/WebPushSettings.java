package dev.belfry.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An app's VAPID identity. The keys are in base64url. */
public record WebPushSettings(
    String subject,
    String publicKey,
    @Nullable Secret privateKey,
    @Nullable Path caFile,
    List<String> allowPrivateHosts,
    LimitSettings limits) {

  public WebPushSettings {
    if (!subject.matches("(mailto:|https://)\\S+")) {
      throw new BadSetting("subject", "must be a mailto: or https: address");
    }
  }
}
