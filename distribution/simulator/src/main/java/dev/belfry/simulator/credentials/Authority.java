package dev.belfry.simulator.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The simulator's own certificate authority, and the server certificate that it has signed. */
public final class Authority {
  private final StateFile state;
  private final Path caFile;
  private final Clock clock;

  /** Reads or makes both. The server certificate is signed again when the host names change. */
  public Authority(Path directory, List<String> hosts, Clock clock) {
    this.state = new StateFile(directory.resolve("authority.json"));
    this.caFile = directory.resolve("ca.pem");
    this.clock = clock;
    if (state.get("ca").isEmpty()) {
      KeyPair keys = Keys.newP256();
      String certificate =
          new Certificates(keys.getPrivate(), clock.instant()).authority(keys.getPublic());
      state.put(Map.of("ca", certificate, "ca-key", Keys.pem(keys.getPrivate())));
    }
    String names = String.join(",", hosts);
    if (!state.get("hosts").equals(names)) {
      KeyPair keys = Keys.newP256();
      state.put(
          Map.of(
              "hosts",
              names,
              "server",
              signer().server(keys.getPublic(), hosts),
              "server-key",
              Keys.pem(keys.getPrivate())));
    }
    StateFile.write(caFile, state.get("ca"));
  }

  public Path caFile() {
    return caFile;
  }

  public KeyManagerFactory serverIdentity() {
    return Keys.unchecked(
        () -> {
          // It never leaves memory, and JKS spares start-up the key stretching of PKCS #12.
          KeyStore store = emptyStore("JKS");
          store.setKeyEntry(
              "server",
              Keys.privateKey("EC", state.get("server-key")),
              new char[0],
              new Certificate[] {parse(state.get("server"))});
          var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
          factory.init(store, new char[0]);
          return factory;
        });
  }

  /** Trusts this authority and no other. */
  public TrustManagerFactory trust() {
    return Keys.unchecked(
        () -> {
          KeyStore store = emptyStore("JKS");
          store.setCertificateEntry("ca", parse(state.get("ca")));
          var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
          factory.init(store);
          return factory;
        });
  }

  public SSLContext clientContext() {
    return Keys.unchecked(
        () -> {
          var context = SSLContext.getInstance("TLS");
          context.init(null, trust().getTrustManagers(), null);
          return context;
        });
  }

  /** Writes a new client certificate and its key as a .p12 file. */
  X509Certificate issueClient(String subject, Path file, String password) {
    return Keys.unchecked(
        () -> {
          KeyPair keys = Keys.newP256();
          X509Certificate certificate = parse(signer().client(keys.getPublic(), subject));
          KeyStore store = emptyStore("PKCS12");
          store.setKeyEntry(
              "apns", keys.getPrivate(), password.toCharArray(), new Certificate[] {certificate});
          var content = new ByteArrayOutputStream();
          store.store(content, password.toCharArray());
          StateFile.write(file, content.toByteArray());
          return certificate;
        });
  }

  private Certificates signer() {
    return new Certificates(Keys.privateKey("EC", state.get("ca-key")), clock.instant());
  }

  private static KeyStore emptyStore(String type) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    return store;
  }

  private static X509Certificate parse(String pem) throws GeneralSecurityException {
    return (X509Certificate)
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8)));
  }
}
