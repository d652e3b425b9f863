package dev.belfry.benchmarks.sink;

import java.util.HexFormat;
import java.util.SplittableRandom;

/** Benchmark tokens end in their device's number, which is all that the sink reads of a push. */
public final class Tokens {
  static final int DIGITS = 8;

  /** What precedes the number in an FCM token, and appears nowhere else in a request. */
  static final String FCM_MARK = ":sink-";

  private Tokens() {}

  /** The rest is noise, so that indexes and compression see tokens as random as real ones. */
  public static String apns(int device) {
    return noise(device, 28) + HexFormat.of().toHexDigits(device);
  }

  public static String fcm(int device) {
    return noise(device, 70) + FCM_MARK + HexFormat.of().toHexDigits(device);
  }

  /** As a collapse key, it has an APNs push counted under this number instead of its device's. */
  public static String probe(int number) {
    return HexFormat.of().toHexDigits(number);
  }

  private static String noise(int device, int bytes) {
    byte[] noise = new byte[bytes];
    new SplittableRandom(device).nextBytes(noise);
    return HexFormat.of().formatHex(noise);
  }
}
