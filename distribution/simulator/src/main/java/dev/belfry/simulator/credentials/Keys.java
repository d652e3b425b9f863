package dev.belfry.simulator.credentials;

import java.io.IOException;
import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/** Makes, encodes and decodes keys with the JDK's own providers. */
public final class Keys {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int COORDINATE_BYTES = 32;

  private Keys() {}

  /** Work that fails only on a broken JDK or a damaged file. */
  interface Work<T> {
    T run() throws GeneralSecurityException, IOException;
  }

  static <T> T unchecked(Work<T> work) {
    try {
      return work.run();
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("Cannot make or read the simulator's credentials: " + e, e);
    }
  }

  public static KeyPair newP256() {
    return unchecked(
        () -> {
          var generator = KeyPairGenerator.getInstance("EC");
          generator.initialize(new ECGenParameterSpec("secp256r1"));
          return generator.generateKeyPair();
        });
  }

  static KeyPair newRsa() {
    return unchecked(
        () -> {
          var generator = KeyPairGenerator.getInstance("RSA");
          generator.initialize(2048);
          return generator.generateKeyPair();
        });
  }

  public static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  public static String randomHex(int bytes) {
    return HexFormat.of().formatHex(randomBytes(bytes));
  }

  public static String base64Url(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** The 65-byte uncompressed point of a P-256 key, with which its X.509 form ends. */
  public static byte[] point(PublicKey key) {
    byte[] encoded = key.getEncoded();
    return Arrays.copyOfRange(encoded, encoded.length - 1 - 2 * COORDINATE_BYTES, encoded.length);
  }

  /** The 32-byte scalar of a P-256 key. */
  public static byte[] scalar(PrivateKey key) {
    return HexFormat.of().parseHex("%064x".formatted(((ECPrivateKey) key).getS()));
  }

  public static PublicKey fromPoint(byte[] point) throws GeneralSecurityException {
    if (point.length != 1 + 2 * COORDINATE_BYTES || point[0] != 4) {
      throw new GeneralSecurityException("not an uncompressed P-256 point");
    }
    var w =
        new ECPoint(
            new BigInteger(1, point, 1, COORDINATE_BYTES),
            new BigInteger(1, point, 1 + COORDINATE_BYTES, COORDINATE_BYTES));
    return KeyFactory.getInstance("EC").generatePublic(new ECPublicKeySpec(w, p256()));
  }

  public static PrivateKey fromScalar(byte[] scalar) throws GeneralSecurityException {
    return KeyFactory.getInstance("EC")
        .generatePrivate(new ECPrivateKeySpec(new BigInteger(1, scalar), p256()));
  }

  static PublicKey publicKey(String algorithm, String base64Url) {
    var encoded = new X509EncodedKeySpec(Base64.getUrlDecoder().decode(base64Url));
    return unchecked(() -> KeyFactory.getInstance(algorithm).generatePublic(encoded));
  }

  /** Reads a PKCS #8 key in PEM form. */
  public static PrivateKey privateKey(String algorithm, String pem) {
    var encoded =
        new PKCS8EncodedKeySpec(
            Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", "")));
    return unchecked(() -> KeyFactory.getInstance(algorithm).generatePrivate(encoded));
  }

  static String pem(PrivateKey key) {
    return pem("PRIVATE KEY", key.getEncoded());
  }

  static String pem(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  private static ECParameterSpec p256() throws GeneralSecurityException {
    var parameters = AlgorithmParameters.getInstance("EC");
    parameters.init(new ECGenParameterSpec("secp256r1"));
    return parameters.getParameterSpec(ECParameterSpec.class);
  }
}
