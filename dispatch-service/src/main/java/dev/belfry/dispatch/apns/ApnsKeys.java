package dev.belfry.dispatch.apns;

import static java.util.Objects.requireNonNull;

import com.eatthepath.pushy.apns.ApnsClientBuilder;
import com.eatthepath.pushy.apns.auth.ApnsSigningKey;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an account's files held when they were read.
 *
 * @param identity gives a client the key or the certificate
 * @param expiry a certificate's; a key has none
 */
record ApnsKeys(
    ApnsAccount account,
    Consumer<ApnsClientBuilder> identity,
    List<X509Certificate> authorities,
    @Nullable Instant expiry) {

  private static final Duration CONNECT = Duration.ofSeconds(5);

  static ApnsKeys read(ApnsAccount account) {
    Path caFile = account.caFile();
    List<X509Certificate> authorities =
        caFile == null ? List.of() : KeyFiles.authorities(account.section() + ".ca-file", caFile);
    Path keyFile = account.identity().keyFile();
    if (keyFile != null) {
      ApnsSigningKey key = signingKey(account, keyFile);
      return new ApnsKeys(account, client -> client.setSigningKey(key), authorities, null);
    }
    KeyStore.PrivateKeyEntry entry = certificate(account);
    X509Certificate certificate = (X509Certificate) entry.getCertificate();
    return new ApnsKeys(
        account,
        client -> client.setClientCredentials(certificate, entry.getPrivateKey(), null),
        authorities,
        certificate.getNotAfter().toInstant());
  }

  ApnsClientBuilder client() {
    ApnsClientBuilder client =
        new ApnsClientBuilder()
            .setApnsServer(account.host(), account.port())
            .setConnectionTimeout(CONNECT)
            // A connection is closed only when nothing on it is awaited any more.
            .setGracefulShutdownTimeout(Duration.ofMillis(1));
    if (!authorities.isEmpty()) {
      client.setTrustedServerCertificateChain(authorities.toArray(X509Certificate[]::new));
    }
    identity.accept(client);
    return client;
  }

  private static ApnsSigningKey signingKey(ApnsAccount account, Path file) {
    String setting = account.section() + ".key-file";
    Path idFile = account.identity().keyIdFile();
    String keyId =
        idFile == null
            ? requireNonNull(account.identity().keyId())
            : KeyFiles.text(account.section() + ".key-id-file", idFile);
    // Keys that have passed through a variable or a web form lose or escape their line breaks.
    String base64 = KeyFiles.text(setting, file).replaceAll("-----[A-Z ]+-----|\\\\[nr]|\\s", "");
    try {
      PrivateKey key =
          KeyFactory.getInstance("EC")
              .generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(base64)));
      return new ApnsSigningKey(keyId, requireNonNull(account.teamId()), (ECPrivateKey) key);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadSetting(setting, "names " + file + ", which is not a .p8 key from Apple");
    }
  }

  private static KeyStore.PrivateKeyEntry certificate(ApnsAccount account) {
    String setting = account.section() + ".certificate-file";
    Path file = requireNonNull(account.identity().certificateFile());
    Secret secret = account.identity().certificatePassword();
    char[] password = (secret == null ? "" : secret.value()).toCharArray();
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(new ByteArrayInputStream(KeyFiles.read(setting, file)), password);
      for (String alias : Collections.list(store.aliases())) {
        if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
          return (KeyStore.PrivateKeyEntry)
              store.getEntry(alias, new KeyStore.PasswordProtection(password));
        }
      }
      throw new BadSetting(
          setting, "names " + file + ", which was exported without its private key");
    } catch (GeneralSecurityException | IOException e) {
      throw Causes.find(e, UnrecoverableKeyException.class) != null
          ? new BadSetting(account.section() + ".certificate-password", "does not open " + file)
          : new BadSetting(setting, "names " + file + ", which is not a .p12 file");
    }
  }
}
