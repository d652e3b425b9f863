package dev.belfry.simulator;

import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.fcm.OAuth;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One app's credentials, as settings for Belfry. Each map is a fresh one that the caller may
 * change.
 */
public final class SimulatedApp {
  private final Simulator simulator;
  private final Account account;

  SimulatedApp(Simulator simulator, Account account) {
    this.simulator = simulator;
    this.account = account;
  }

  public String name() {
    return account.name();
  }

  /** The app's bundle id. Those below it, such as {@code <topic>.Clip}, are allowed too. */
  public String topic() {
    return account.topic();
  }

  public void allowTopic(String bundleId) {
    account.allowTopic(bundleId);
  }

  /** Every provider's block, as it stands under {@code belfry.apps.<name>}. */
  public Map<String, Object> settings() {
    return new TreeMap<>(
        Map.of(
            "apns",
            apnsSettings(),
            "fcm",
            fcmSettings(),
            "expo",
            expoSettings(),
            "web-push",
            webPushSettings(),
            "sms",
            smsSettings()));
  }

  /** The {@code apns} block with a .p8 key. */
  public Map<String, Object> apnsSettings() {
    return apns(
        Map.of(
            "team-id",
            account.teamId(),
            "key-id",
            account.keyId(),
            "key-file",
            account.apnsKeyFile().toString()));
  }

  /** The {@code apns} block with a .p12 certificate. */
  public Map<String, Object> apnsCertificateSettings() {
    return apns(
        Map.of(
            "certificate-file",
            account.certificateFile().toString(),
            "certificate-password",
            account.certificatePassword()));
  }

  public Map<String, Object> fcmSettings() {
    return block(
        Map.of(
            "service-account-file",
            serviceAccountFile().toString(),
            "url",
            simulator.url(Port.FCM)));
  }

  public Map<String, Object> expoSettings() {
    return block(
        Map.of("access-token", account.expoAccessToken(), "url", simulator.url(Port.EXPO)));
  }

  public Map<String, Object> webPushSettings() {
    return block(
        Map.of(
            "subject",
            "mailto:ops@example.com",
            "public-key",
            account.vapidPublicKey(),
            "private-key",
            account.vapidPrivateKey(),
            "allow-private-hosts",
            List.of(simulator.host())));
  }

  public Map<String, Object> smsSettings() {
    return block(
        Map.of(
            "account-sid",
            account.accountSid(),
            "auth-token",
            account.smsAuthToken(),
            "from",
            "+15005550006",
            "url",
            simulator.url(Port.SMS)));
  }

  /** Has the provider refuse the credential, on open connections too, until it is restored. */
  public void revoke(Credential credential) {
    account.revoke(credential);
  }

  public void restore(Credential credential) {
    account.restore(credential);
  }

  /**
   * Makes a new credential and refuses the old one for good. A key file is replaced where it lies.
   */
  public void rotate(Credential credential) {
    account.rotate(credential);
    if (credential == Credential.APNS_KEY) {
      account.apnsKeyFile();
    } else if (credential == Credential.FCM) {
      serviceAccountFile();
    }
  }

  Path serviceAccountFile() {
    return account.serviceAccountFile(simulator.url(Port.FCM) + OAuth.PATH);
  }

  private Map<String, Object> apns(Map<String, Object> credential) {
    Map<String, Object> settings = block(credential);
    settings.put("topic", topic());
    settings.put("url", simulator.url(Port.APNS));
    settings.put("sandbox", new TreeMap<>(Map.of("url", simulator.url(Port.APNS_SANDBOX))));
    return settings;
  }

  private Map<String, Object> block(Map<String, Object> own) {
    Map<String, Object> settings = new TreeMap<>(own);
    settings.put("ca-file", simulator.caFile().toString());
    return settings;
  }
}
