package dev.belfry.dispatch.webpush;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.WebPushKeys;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** RFC 8291: one {@code aes128gcm} record that only the subscribed browser can read. */
final class Encryption {
  private static final int SALT_BYTES = 16;
  private static final int TAG_BYTES = 16;
  private static final int RECORD_SIZE = 4096;
  private static final byte LAST_RECORD = 2;
  private static final SecureRandom RANDOM = new SecureRandom();

  private Encryption() {}

  /** With a fresh key and salt, as every message must have. */
  static byte[] encrypt(byte[] plain, WebPushKeys browser) throws GeneralSecurityException {
    byte[] salt = new byte[SALT_BYTES];
    RANDOM.nextBytes(salt);
    return encrypt(plain, browser, P256.newPair(), salt);
  }

  static byte[] encrypt(byte[] plain, WebPushKeys browser, KeyPair sender, byte[] salt)
      throws GeneralSecurityException {
    byte[] theirs = Base64.getUrlDecoder().decode(browser.p256dh());
    byte[] ours = P256.point(sender.getPublic());
    KeyAgreement agreement = KeyAgreement.getInstance("ECDH");
    agreement.init(sender.getPrivate());
    agreement.doPhase(P256.publicKey(theirs), true);

    byte[] shared = hmac(Base64.getUrlDecoder().decode(browser.auth()), agreement.generateSecret());
    byte[] root = hmac(salt, expand(shared, 32, "WebPush: info", theirs, ours));
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        Cipher.ENCRYPT_MODE,
        new SecretKeySpec(expand(root, 16, "Content-Encoding: aes128gcm"), "AES"),
        new GCMParameterSpec(TAG_BYTES * 8, expand(root, 12, "Content-Encoding: nonce")));
    byte[] delimited = Arrays.copyOf(plain, plain.length + 1);
    delimited[plain.length] = LAST_RECORD;
    byte[] sealed = cipher.doFinal(delimited);

    return ByteBuffer.allocate(SALT_BYTES + Integer.BYTES + 1 + ours.length + sealed.length)
        .put(salt)
        .putInt(RECORD_SIZE)
        .put((byte) ours.length)
        .put(ours)
        .put(sealed)
        .array();
  }

  /** HKDF's second step, for at most one block. */
  private static byte[] expand(byte[] key, int length, String label, byte[]... context)
      throws GeneralSecurityException {
    ByteArrayOutputStream info = new ByteArrayOutputStream();
    info.writeBytes(label.getBytes(UTF_8));
    info.write(0);
    Arrays.stream(context).forEach(info::writeBytes);
    info.write(1);
    return Arrays.copyOf(hmac(key, info.toByteArray()), length);
  }

  private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(message);
  }
}
