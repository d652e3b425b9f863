package dev.belfry.dispatch.apns;

import static java.util.Objects.requireNonNullElse;

import com.eatthepath.pushy.apns.ApnsClientBuilder;
import dev.belfry.contract.Environment;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.settings.ApnsSettings;
import dev.belfry.settings.BadSetting;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One environment's APNs settings: the sandbox's own where it has them, and otherwise the app's.
 *
 * @param section where the key or certificate is set, for messages
 * @param identity the section that holds the key or certificate
 */
record ApnsAccount(
    String section,
    ApnsSettings identity,
    String topic,
    @Nullable String teamId,
    String host,
    int port,
    @Nullable Path caFile,
    int connections,
    Limits limits) {

  /** Enough for 70,000 pushes a second when APNs takes 50 ms. */
  private static final Limits USUAL = Limits.of(2000, 0);

  private static final int USUAL_CONNECTIONS = 4;
  private static final int HTTPS = 443;

  /** Empty if the app has a credential for the other environment only. */
  static Optional<ApnsAccount> of(String app, ApnsSettings main, Environment environment) {
    String section = "belfry.apps." + app + ".apns";
    ApnsSettings sandbox = main.sandbox();
    if (sandbox != null && sandbox.sandbox() != null) {
      throw new BadSetting(section + ".sandbox.sandbox", "is not a setting");
    }
    ApnsSettings own = environment == Environment.SANDBOX && sandbox != null ? sandbox : main;
    if (!hasIdentity(own) && !hasIdentity(main)) {
      if (sandbox != null && hasIdentity(sandbox)) {
        return Optional.empty();
      }
      throw new BadSetting(section + ".key-file", "or certificate-file is required");
    }
    String topic = either(own, main, ApnsSettings::topic);
    if (topic == null) {
      throw new BadSetting(section + ".topic", "is required: it is the app's bundle id");
    }
    // An operator who points production elsewhere does not expect the sandbox to call Apple.
    URI url = either(own, main, ApnsSettings::url);
    boolean ownIdentity = !own.equals(main) && hasIdentity(own);
    ApnsAccount account =
        new ApnsAccount(
            ownIdentity ? section + ".sandbox" : section,
            ownIdentity ? own : main,
            topic,
            either(own, main, ApnsSettings::teamId),
            url == null ? appleHost(environment) : host(section, url),
            url == null || url.getPort() < 0 ? HTTPS : url.getPort(),
            either(own, main, ApnsSettings::caFile),
            requireNonNullElse(either(own, main, ApnsSettings::connections), USUAL_CONNECTIONS),
            USUAL.overriddenBy(main.limits()).overriddenBy(own.limits()));
    account.check();
    return Optional.of(account);
  }

  List<Path> files() {
    return KeyFiles.present(
        identity.keyFile(), identity.keyIdFile(), identity.certificateFile(), caFile);
  }

  private void check() {
    if (identity.keyFile() == null) {
      return;
    }
    if (identity.certificateFile() != null) {
      throw new BadSetting(section + ".certificate-file", "cannot be set together with key-file");
    }
    if (teamId == null) {
      throw new BadSetting(section + ".team-id", "is required with key-file");
    }
    if ((identity.keyId() == null) == (identity.keyIdFile() == null)) {
      throw new BadSetting(section + ".key-id", "or else key-id-file is required with key-file");
    }
  }

  private static boolean hasIdentity(ApnsSettings settings) {
    return settings.keyFile() != null || settings.certificateFile() != null;
  }

  private static String appleHost(Environment environment) {
    return environment == Environment.SANDBOX
        ? ApnsClientBuilder.DEVELOPMENT_APNS_HOST
        : ApnsClientBuilder.PRODUCTION_APNS_HOST;
  }

  private static String host(String section, URI url) {
    if (!"https".equalsIgnoreCase(url.getScheme()) || url.getHost() == null) {
      throw new BadSetting(section + ".url", "must be an https origin");
    }
    return url.getHost();
  }

  private static <T> @Nullable T either(
      ApnsSettings own, ApnsSettings main, Function<ApnsSettings, @Nullable T> setting) {
    T value = setting.apply(own);
    return value != null ? value : setting.apply(main);
  }
}
