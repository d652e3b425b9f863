package dev.belfry.standalone.vapid;

import dev.belfry.standalone.exit.Exit;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints a new P-256 key pair in the form that browsers and the settings take. */
@Command(name = "vapid-keys", description = "Makes a key pair for Web Push, as a settings block.")
public final class VapidKeysCommand implements Callable<Integer> {
  private static final int POINT_BYTES = 65;
  private static final int SCALAR_BYTES = 32;

  @Option(
      names = "--subject",
      description = "Where push services can reach you: a mailto: or https: address.")
  String subject = "mailto:you@example.com";

  @Override
  public Integer call() throws GeneralSecurityException {
    if (!subject.matches("(mailto:|https://)[^\\s\"\\\\]+")) {
      throw Exit.BAD_INPUT.because("--subject must be a mailto: or https: address.");
    }
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    KeyPair pair = generator.generateKeyPair();
    // The X.509 form ends with the uncompressed point.
    String publicKey = lastBytes(pair.getPublic().getEncoded(), POINT_BYTES);
    String privateKey =
        lastBytes(((ECPrivateKey) pair.getPrivate()).getS().toByteArray(), SCALAR_BYTES);
    System.out.printf(
        "web-push:%n  subject: \"%s\"%n  public-key: \"%s\"%n  private-key: \"%s\"%n",
        subject, publicKey, privateKey);
    return Exit.OK.code();
  }

  /** In base64url, with zeros in front if there are too few. */
  private static String lastBytes(byte[] bytes, int count) {
    byte[] fixed = new byte[count];
    int kept = Math.min(count, bytes.length);
    System.arraycopy(bytes, bytes.length - kept, fixed, count - kept, kept);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(fixed);
  }
}
