package dev.belfry.kit.guard;

import dev.belfry.settings.BadSetting;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which addresses Belfry may connect to on a user's word: public ones, and those listed. Pure. */
public final class AddressRule {
  private static final Pattern NAME = Pattern.compile("(\\*\\.)?([\\w-]+\\.)*[a-z_][\\w-]*");
  private static final AddressRange IPV4 = range("0.0.0.0/0");
  private static final AddressRange GLOBAL_IPV6 = range("2000::/3");
  private static final AddressRange NAT64 = range("64:ff9b::/96");
  private static final AddressRange SIX_TO_FOUR = range("2002::/16");

  /** IANA's special-purpose ranges, multicast, and the one public address that Azure keeps. */
  private static final List<AddressRange> NOT_PUBLIC =
      Stream.of(
              "0.0.0.0/8",
              "10.0.0.0/8",
              "100.64.0.0/10",
              "127.0.0.0/8",
              "168.63.129.16",
              "169.254.0.0/16",
              "172.16.0.0/12",
              "192.0.0.0/24",
              "192.0.2.0/24",
              "192.88.99.0/24",
              "192.168.0.0/16",
              "198.18.0.0/15",
              "198.51.100.0/24",
              "203.0.113.0/24",
              "224.0.0.0/3",
              "2001::/23",
              "2001:db8::/32",
              "3fff::/20")
          .map(AddressRule::range)
          .toList();

  private final List<String> names;
  private final List<AddressRange> ranges;

  private AddressRule(List<String> names, List<AddressRange> ranges) {
    this.names = List.copyOf(names);
    this.ranges = List.copyOf(ranges);
  }

  /**
   * Reads an {@code allow-private-hosts} list: names, {@code *.suffix}, addresses and CIDR ranges.
   *
   * @param setting the list's whole name, for the {@link BadSetting} that a wrong entry causes
   */
  public static AddressRule allowing(String setting, List<String> entries) {
    List<String> names = new ArrayList<>();
    List<AddressRange> ranges = new ArrayList<>();
    for (String written : entries) {
      String entry = plain(written.strip());
      Optional<AddressRange> range = AddressRange.parse(entry);
      if (range.isPresent()) {
        ranges.add(range.get());
      } else if (NAME.matcher(entry).matches()) {
        names.add(entry);
      } else {
        throw new BadSetting(
            setting,
            "has \""
                + written
                + "\", which is not a host name (without scheme or port), an address or a CIDR range");
      }
    }
    return new AddressRule(names, ranges);
  }

  /** Whether to connect to {@code address}, which is what {@code host} resolved to. */
  public boolean permits(String host, InetAddress address) {
    BigInteger number = AddressRange.number(address.getAddress());
    return isPublic(number)
        || ranges.stream().anyMatch(range -> range.contains(number))
        || isListed(plain(host));
  }

  private boolean isListed(String host) {
    return names.stream()
        .anyMatch(
            name -> name.startsWith("*") ? host.endsWith(name.substring(1)) : name.equals(host));
  }

  private static boolean isPublic(BigInteger address) {
    if (NAT64.contains(address)) {
      return isPublic(AddressRange.embedded(address, 0));
    }
    if (SIX_TO_FOUR.contains(address)) {
      return isPublic(AddressRange.embedded(address, 80));
    }
    return (IPV4.contains(address) || GLOBAL_IPV6.contains(address))
        && NOT_PUBLIC.stream().noneMatch(range -> range.contains(address));
  }

  private static String plain(String host) {
    String lower = host.toLowerCase(Locale.ROOT);
    return lower.endsWith(".") ? lower.substring(0, lower.length() - 1) : lower;
  }

  private static AddressRange range(String text) {
    return AddressRange.parse(text).orElseThrow();
  }
}
