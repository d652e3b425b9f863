package dev.belfry.simulator.credentials;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Signs certificates and gives them as PEM. Bouncy Castle is loaded only when one is missing. */
final class Certificates {
  private static final String ISSUER = "CN=Belfry simulator CA";
  private static final Duration TEN_YEARS = Duration.ofDays(3650);

  private final PrivateKey authorityKey;
  private final Instant now;

  Certificates(PrivateKey authorityKey, Instant now) {
    this.authorityKey = authorityKey;
    this.now = now;
  }

  String authority(PublicKey key) {
    return Keys.unchecked(
        () ->
            sign(
                draft(ISSUER, key, TEN_YEARS)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign))));
  }

  String server(PublicKey key, List<String> hosts) {
    var names =
        new GeneralNames(hosts.stream().map(Certificates::name).toArray(GeneralName[]::new));
    return Keys.unchecked(
        () ->
            sign(
                draft("CN=Belfry simulator", key, TEN_YEARS)
                    .addExtension(Extension.subjectAlternativeName, false, names)
                    .addExtension(
                        Extension.extendedKeyUsage,
                        false,
                        new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))));
  }

  String client(PublicKey key, String subject) {
    return Keys.unchecked(
        () ->
            sign(
                draft(subject, key, Duration.ofDays(365))
                    .addExtension(
                        Extension.extendedKeyUsage,
                        false,
                        new ExtendedKeyUsage(KeyPurposeId.id_kp_clientAuth))));
  }

  private static GeneralName name(String host) {
    boolean address = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
    return new GeneralName(address ? GeneralName.iPAddress : GeneralName.dNSName, host);
  }

  private X509v3CertificateBuilder draft(String subject, PublicKey key, Duration life) {
    return new JcaX509v3CertificateBuilder(
        new X500Name(ISSUER),
        new BigInteger(1, Keys.randomBytes(16)),
        Date.from(now.minus(Duration.ofDays(1))),
        Date.from(now.plus(life)),
        new X500Name(subject),
        key);
  }

  private String sign(X509v3CertificateBuilder draft) throws GeneralSecurityException, IOException {
    try {
      return Keys.pem(
          "CERTIFICATE",
          draft
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(authorityKey))
              .getEncoded());
    } catch (OperatorCreationException e) {
      throw new GeneralSecurityException(e);
    }
  }
}
