package dev.belfry.dispatch.webpush;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.util.Arrays;

/** Keys on the P-256 curve, in the raw forms that Web Push uses. */
final class P256 {
  static final int POINT_BYTES = 65;
  private static final int SCALAR_BYTES = 32;
  private static final byte UNCOMPRESSED = 4;
  private static final ECGenParameterSpec CURVE = new ECGenParameterSpec("secp256r1");

  private P256() {}

  static KeyPair newPair() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(CURVE);
    return generator.generateKeyPair();
  }

  /** Whether the point is on the curve is checked when it is used. */
  static PublicKey publicKey(byte[] point) throws GeneralSecurityException {
    if (point.length != POINT_BYTES || point[0] != UNCOMPRESSED) {
      throw new InvalidKeyException("Not an uncompressed point");
    }
    BigInteger x = new BigInteger(1, point, 1, SCALAR_BYTES);
    BigInteger y = new BigInteger(1, point, 1 + SCALAR_BYTES, SCALAR_BYTES);
    return KeyFactory.getInstance("EC")
        .generatePublic(new ECPublicKeySpec(new ECPoint(x, y), parameters()));
  }

  /** Some tools drop a scalar's leading zeros, and some add one. */
  static PrivateKey privateKey(byte[] scalar) throws GeneralSecurityException {
    BigInteger value = new BigInteger(1, scalar);
    ECParameterSpec curve = parameters();
    if (value.signum() == 0 || value.compareTo(curve.getOrder()) >= 0) {
      throw new InvalidKeyException("Not a scalar of the curve");
    }
    return KeyFactory.getInstance("EC").generatePrivate(new ECPrivateKeySpec(value, curve));
  }

  /** The X.509 form of a key ends with its uncompressed point. */
  static byte[] point(PublicKey key) {
    byte[] encoded = key.getEncoded();
    return Arrays.copyOfRange(encoded, encoded.length - POINT_BYTES, encoded.length);
  }

  private static ECParameterSpec parameters() throws GeneralSecurityException {
    AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
    parameters.init(CURVE);
    return parameters.getParameterSpec(ECParameterSpec.class);
  }
}
