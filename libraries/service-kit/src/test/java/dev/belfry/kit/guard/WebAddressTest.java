package dev.belfry.kit.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebAddressTest {
  @ParameterizedTest
  @CsvSource({
    "HTTPS://Example.COM, true, example.com, 443, /",
    "http://my_bucket.test:81?a=b#top, false, my_bucket.test, 81, /?a=b",
    "http://bücher.test/a b/é%20.png, false, xn--bcher-kva.test, 80, /a%20b/%C3%A9%20.png",
    "http://[::1]:8/x, false, [::1], 8, /x"
  })
  void readsUrlsAsPeopleWriteThem(
      String url, boolean secure, String host, int port, String target) {
    assertThat(WebAddress.parse(url)).isEqualTo(new WebAddress(secure, host, port, target));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "sam.jpg",
        "file:///sam.jpg",
        "ftp://a.test/",
        "data:image/png;base64,AA",
        "http://",
        "http:///x",
        "http://a.test:0/",
        "http://a.test:99999/",
        "http://a.test@b.test/",
        "http://a.test\\.b.test/",
        "http://[fe80::1%25eth0]/"
      })
  void refusesTheRest(String url) {
    assertThatThrownBy(() -> WebAddress.parse(url)).isInstanceOf(AddressRefused.class);
  }

  @ParameterizedTest
  @CsvSource({
    "c.png, https://a.test/b/c.png",
    "../c.png, https://a.test/c.png",
    "?v=2, https://a.test/b/a.png?v=2",
    "//b.test/c, https://b.test/c",
    "http://b.test, http://b.test/"
  })
  void followsALocation(String location, String expected) {
    assertThat(WebAddress.parse("https://a.test/b/a.png?v=1").resolve(location))
        .isEqualTo(WebAddress.parse(expected));
  }
}
