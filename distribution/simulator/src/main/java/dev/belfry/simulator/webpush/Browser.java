package dev.belfry.simulator.webpush;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.simulator.credentials.Keys;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The receiving end of RFC 8291: a subscription's secrets, and the decryption that they allow. */
final class Browser {
  private static final int SCALAR = 32;
  private static final int POINT = 65;
  private static final int AUTH = 16;
  private static final int SALT = 16;
  private static final int HEADER = SALT + 4 + 1 + POINT;

  private final byte[] scalar;
  private final byte[] point;
  private final byte[] auth;

  Browser(byte[] scalar, byte[] point, byte[] auth) {
    this.scalar = scalar;
    this.point = point;
    this.auth = auth;
  }

  static Browser create() {
    KeyPair keys = Keys.newP256();
    return new Browser(
        Keys.scalar(keys.getPrivate()), Keys.point(keys.getPublic()), Keys.randomBytes(AUTH));
  }

  /**
   * The secrets travel in the endpoint itself, so subscriptions take no memory and outlive a
   * restart.
   */
  Subscription subscribeUnder(String prefix) {
    return new Subscription(
        prefix + Keys.base64Url(join(scalar, point, auth)),
        Keys.base64Url(point),
        Keys.base64Url(auth));
  }

  static Browser fromEndpoint(String lastSegment) {
    byte[] secrets = Base64.getUrlDecoder().decode(lastSegment);
    return new Browser(
        slice(secrets, 0, SCALAR),
        slice(secrets, SCALAR, POINT),
        slice(secrets, SCALAR + POINT, AUTH));
  }

  /** The sender's public key, from a body's header. */
  static byte[] senderOf(byte[] body) throws GeneralSecurityException {
    if (body.length <= HEADER || body[SALT + 4] != POINT) {
      throw new GeneralSecurityException(
          "the header must hold a salt, a record size and a 65-byte key");
    }
    return slice(body, HEADER - POINT, POINT);
  }

  String decrypt(byte[] body) throws GeneralSecurityException {
    byte[] sender = senderOf(body);
    if (Integer.toUnsignedLong(ByteBuffer.wrap(body).getInt(SALT)) < body.length - HEADER) {
      throw new GeneralSecurityException("a push must be a single record");
    }
    var agreement = KeyAgreement.getInstance("ECDH");
    agreement.init(Keys.fromScalar(scalar));
    agreement.doPhase(Keys.fromPoint(sender), true);
    byte[] material =
        hkdf(auth, agreement.generateSecret(), join(label("WebPush: info"), point, sender), 32);
    byte[] salt = slice(body, 0, SALT);
    var cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        Cipher.DECRYPT_MODE,
        new SecretKeySpec(hkdf(salt, material, label("Content-Encoding: aes128gcm"), 16), "AES"),
        new GCMParameterSpec(128, hkdf(salt, material, label("Content-Encoding: nonce"), 12)));
    if (body.length < HEADER + 17) {
      throw new GeneralSecurityException("the record is too short to hold a delimiter and a tag");
    }
    return unpad(cipher.doFinal(body, HEADER, body.length - HEADER));
  }

  private static String unpad(byte[] padded) throws GeneralSecurityException {
    int end = padded.length - 1;
    while (end > 0 && padded[end] == 0) {
      end--;
    }
    if (padded[end] != 2) {
      throw new GeneralSecurityException("the record does not end with the delimiter 0x02");
    }
    return new String(padded, 0, end, UTF_8);
  }

  /** HKDF-SHA-256 for at most one block of output. */
  private static byte[] hkdf(byte[] salt, byte[] input, byte[] info, int length)
      throws GeneralSecurityException {
    return slice(hmac(hmac(salt, input), join(info, new byte[] {1})), 0, length);
  }

  private static byte[] hmac(byte[] key, byte[] data) throws GeneralSecurityException {
    var mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(data);
  }

  private static byte[] label(String text) {
    return (text + "\0").getBytes(UTF_8);
  }

  private static byte[] slice(byte[] bytes, int from, int length) {
    return Arrays.copyOfRange(bytes, from, from + length);
  }

  private static byte[] join(byte[]... parts) {
    var joined = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
