package dev.belfry.kit.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.settings.BadSetting;
import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The addresses here are only judged: nothing is resolved or connected to. */
class AddressRuleTest {
  private static final String SETTING = "belfry.avatars.allow-private-hosts";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "10.1.2.3",
        "100.64.0.1",
        "127.0.0.1",
        "127.255.0.9",
        "169.254.169.254",
        "172.16.0.1",
        "172.31.255.255",
        "192.168.1.1",
        "198.19.0.1",
        "224.0.0.1",
        "255.255.255.255",
        "::",
        "::1",
        "fe80::1",
        "fec0::1",
        "fd00:ec2::254",
        "ff02::1",
        "::ffff:10.0.0.1",
        "::7f00:1",
        "::ffff:0:a00:1",
        "64:ff9b::a9fe:a9fe",
        "64:ff9b:1::808:808",
        "2002:c0a8:101::1",
        "2001:0:4136:e378::1",
        "2001:db8::1"
      })
  void refusesWhatIsNotPublic(String address) throws Exception {
    assertThat(rule().permits("example.com", address(address))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8.8.8.8",
        "100.63.255.255",
        "100.128.0.0",
        "172.15.255.255",
        "172.32.0.0",
        "223.255.255.255",
        "2606:4700::1111",
        "2001:4860::1",
        "::ffff:8.8.8.8",
        "64:ff9b::808:808",
        "2002:808:808::1"
      })
  void permitsWhatIsPublic(String address) throws Exception {
    assertThat(rule().permits("example.com", address(address))).isTrue();
  }

  @ParameterizedTest(name = "{0}: {1} at {2}")
  @CsvSource({
    "Media.Internal, media.internal., 10.0.0.1, true",
    "media.internal, xmedia.internal, 10.0.0.1, false",
    "*.svc.local, media.svc.local, 10.0.0.1, true",
    "*.svc.local, xsvc.local, 10.0.0.1, false",
    "localhost, 127.0.0.1, 127.0.0.1, false",
    "127.0.0.1, localhost, 127.0.0.1, true",
    "127.0.0.1, 127.0.0.2, 127.0.0.2, false",
    "10.2.0.0/15, a, 10.3.255.255, true",
    "10.2.0.0/15, a, 10.4.0.0, false",
    "10.0.0.0/8, a, ::ffff:10.0.0.1, true",
    "0.0.0.0/0, a, ::1, false",
    "fd00::/8, a, fd12::1, true",
    "[::1], a, ::1, true"
  })
  void permitsWhatIsListed(String entry, String host, String address, boolean permitted)
      throws Exception {
    assertThat(rule(entry).permits(host, address(address))).isEqualTo(permitted);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"10.0.0.0/33", "10.0.0/8", "10.0.0", "http://media", "media:8080", "*", " "})
  void namesAWrongEntry(String entry) {
    assertThatThrownBy(() -> rule(entry))
        .isInstanceOf(BadSetting.class)
        .hasMessageStartingWith(SETTING + " has \"" + entry + "\"");
  }

  private static AddressRule rule(String... entries) {
    return AddressRule.allowing(SETTING, List.of(entries));
  }

  /** Keeps a mapped address in its IPv6 form, as a DNS answer can. */
  private static InetAddress address(String literal) throws UnknownHostException {
    byte[] bytes = NetUtil.createByteArrayFromIpAddressString(literal);
    return bytes.length == 4
        ? InetAddress.getByAddress(bytes)
        : Inet6Address.getByAddress(null, bytes, -1);
  }
}
