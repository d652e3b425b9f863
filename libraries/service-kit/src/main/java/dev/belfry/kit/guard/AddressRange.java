package dev.belfry.kit.guard;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.util.Optional;

/**
 * A CIDR range. Addresses are 128-bit numbers with IPv4 in its mapped form, so that both spellings
 * of one address are equal.
 */
record AddressRange(BigInteger first, int freeBits) {
  private static final BigInteger MAPPED = BigInteger.valueOf(0xFFFFL << 32);

  /** Reads {@code 10.0.0.0/8} or a lone address. It never asks DNS. */
  static Optional<AddressRange> parse(String text) {
    String[] parts = text.split("/", -1);
    byte[] address = NetUtil.createByteArrayFromIpAddressString(parts[0]);
    if (address == null || parts.length > 2) {
      return Optional.empty();
    }
    int bits = address.length * 8;
    String prefix = parts.length == 2 ? parts[1] : Integer.toString(bits);
    return prefix.matches("[0-9]{1,3}") && Integer.parseInt(prefix) <= bits
        ? Optional.of(new AddressRange(number(address), bits - Integer.parseInt(prefix)))
        : Optional.empty();
  }

  static BigInteger number(byte[] address) {
    BigInteger number = new BigInteger(1, address);
    return address.length == 4 ? number.or(MAPPED) : number;
  }

  /** The IPv4 address that an IPv6 one carries above its lowest {@code shift} bits. */
  static BigInteger embedded(BigInteger address, int shift) {
    return BigInteger.valueOf(address.shiftRight(shift).longValue() & 0xFFFF_FFFFL).or(MAPPED);
  }

  boolean contains(BigInteger address) {
    return address.shiftRight(freeBits).equals(first.shiftRight(freeBits));
  }
}
