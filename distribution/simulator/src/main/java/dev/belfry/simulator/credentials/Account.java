package dev.belfry.simulator.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.simulator.wire.Json;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One app as the providers know it. Its public ids follow from its name, so a manifest can state
 * them. Its secrets are random, and each is made when it is first asked for.
 */
public final class Account {
  private final String name;
  private final String id;
  private final Path directory;
  private final Authority authority;
  private final StateFile state;
  private final Set<Credential> revoked = ConcurrentHashMap.newKeySet();
  private final Set<String> furtherTopics = ConcurrentHashMap.newKeySet();

  Account(String name, Path directory, Authority authority) {
    this.name = name;
    this.id = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().replace("-", "");
    this.directory = directory;
    this.authority = authority;
    this.state = new StateFile(directory.resolve(Accounts.STATE_FILE));
  }

  public String name() {
    return name;
  }

  public String topic() {
    return "com.example." + name;
  }

  public void allowTopic(String bundleId) {
    furtherTopics.add(bundleId);
  }

  /**
   * Whether the bundle id is the app's, one below it (an App Clip, a watch app), or was allowed.
   */
  public boolean ownsBundle(String bundleId) {
    return bundleId.equals(topic())
        || bundleId.startsWith(topic() + ".")
        || furtherTopics.contains(bundleId);
  }

  public String teamId() {
    return id.substring(0, 10).toUpperCase(Locale.ROOT);
  }

  public String keyId() {
    return id.substring(22).toUpperCase(Locale.ROOT);
  }

  public String projectId() {
    return "simulated-" + name;
  }

  public String clientEmail() {
    return "push@" + projectId() + ".iam.gserviceaccount.com";
  }

  public String accountSid() {
    return "AC" + id;
  }

  public void revoke(Credential credential) {
    revoked.add(credential);
  }

  public void restore(Credential credential) {
    revoked.remove(credential);
  }

  public boolean isRevoked(Credential credential) {
    return revoked.contains(credential);
  }

  /**
   * What a provider holds to recognise the credential: a public key, a serial number or a shared
   * secret. It changes with each rotation, and is empty until the credential has been made.
   */
  public String fingerprint(Credential credential) {
    return state.get(credential.name());
  }

  public PublicKey apnsPublicKey() {
    return Keys.publicKey("EC", made(Credential.APNS_KEY));
  }

  public PublicKey fcmPublicKey() {
    return Keys.publicKey("RSA", made(Credential.FCM));
  }

  public Path apnsKeyFile() {
    made(Credential.APNS_KEY);
    Path file = directory.resolve("apns.p8");
    StateFile.write(file, state.get("apns-private-key"));
    return file;
  }

  public Path certificateFile() {
    made(Credential.APNS_CERTIFICATE);
    return directory.resolve("apns.p12");
  }

  public String certificatePassword() {
    made(Credential.APNS_CERTIFICATE);
    return state.get("certificate-password");
  }

  /** Writes the key file for this token endpoint, whose port may differ from the last run's. */
  public Path serviceAccountFile(String tokenUri) {
    made(Credential.FCM);
    Path file = directory.resolve("fcm.json");
    StateFile.write(
        file,
        Json.object()
            .put("type", "service_account")
            .put("project_id", projectId())
            .put("private_key_id", fcmKeyId())
            .put("private_key", state.get("fcm-private-key"))
            .put("client_email", clientEmail())
            .put("client_id", new BigInteger(id.substring(0, 17), 16).toString())
            .put("token_uri", tokenUri)
            .toPrettyString());
    return file;
  }

  public String fcmKeyId() {
    return state.get("fcm-key-id");
  }

  public String expoAccessToken() {
    return made(Credential.EXPO);
  }

  public String vapidPublicKey() {
    return made(Credential.VAPID);
  }

  public String vapidPrivateKey() {
    made(Credential.VAPID);
    return state.get("vapid-private-key");
  }

  public String smsAuthToken() {
    return made(Credential.SMS);
  }

  /** Replaces the credential with a new one, which is not revoked. The old one stops working. */
  public synchronized void rotate(Credential credential) {
    String key = credential.name();
    state.put(
        switch (credential) {
          case APNS_KEY -> {
            KeyPair keys = Keys.newP256();
            yield Map.of(
                key,
                Keys.base64Url(keys.getPublic().getEncoded()),
                "apns-private-key",
                Keys.pem(keys.getPrivate()));
          }
          case APNS_CERTIFICATE -> {
            String password =
                fingerprint(credential).isEmpty()
                    ? Keys.randomHex(12)
                    : state.get("certificate-password");
            String subject =
                "UID=" + topic() + ",CN=Apple Push Services: " + topic() + ",OU=" + teamId();
            X509Certificate certificate =
                authority.issueClient(subject, directory.resolve("apns.p12"), password);
            yield Map.of(
                key, certificate.getSerialNumber().toString(), "certificate-password", password);
          }
          case FCM -> {
            KeyPair keys = Keys.newRsa();
            yield Map.of(
                key,
                Keys.base64Url(keys.getPublic().getEncoded()),
                "fcm-private-key",
                Keys.pem(keys.getPrivate()),
                "fcm-key-id",
                Keys.randomHex(20));
          }
          case VAPID -> {
            KeyPair keys = Keys.newP256();
            yield Map.of(
                key,
                Keys.base64Url(Keys.point(keys.getPublic())),
                "vapid-private-key",
                Keys.base64Url(Keys.scalar(keys.getPrivate())));
          }
          case EXPO, SMS -> Map.of(key, Keys.randomHex(16));
        });
    restore(credential);
  }

  private synchronized String made(Credential credential) {
    if (fingerprint(credential).isEmpty()) {
      boolean wasRevoked = isRevoked(credential);
      rotate(credential);
      if (wasRevoked) {
        revoke(credential);
      }
    }
    return fingerprint(credential);
  }
}
