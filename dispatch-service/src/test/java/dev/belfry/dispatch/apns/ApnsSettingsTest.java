package dev.belfry.dispatch.apns;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.Environment;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.settings.ApnsSettings;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.SettingsLoader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ApnsSettingsTest {
  private static final String KEY = "topic: a.b, team-id: TEAM, key-id: KEY, key-file: key.p8";

  @TempDir Path folder;

  @Test
  void withoutAUrlEachEnvironmentHasApplesHost() throws IOException {
    assertThat(account(KEY, Environment.PRODUCTION).host()).isEqualTo("api.push.apple.com");
    assertThat(account(KEY, Environment.SANDBOX).host()).isEqualTo("api.sandbox.push.apple.com");
  }

  @Test
  void theSandboxTakesWhatItDoesNotSetFromProduction() throws IOException {
    ApnsAccount sandbox =
        account(
            KEY
                + ", url: 'https://127.0.0.1:9', limits: {max-in-flight: 7},"
                + " sandbox: {key-id: OTHER, key-file: other.p8, limits: {per-second: 3}}",
            Environment.SANDBOX);

    assertThat(sandbox.host() + ":" + sandbox.port()).isEqualTo("127.0.0.1:9");
    assertThat(sandbox.teamId()).isEqualTo("TEAM");
    assertThat(sandbox.files()).containsExactly(folder.resolve("other.p8"));
    assertThat(sandbox.limits()).isEqualTo(Limits.of(7, 3));
  }

  @Test
  void anAppMayHaveOnlyASandboxKey() throws IOException {
    ApnsSettings settings = settings("sandbox: {" + KEY + "}");

    assertThat(ApnsAccount.of("demo", settings, Environment.PRODUCTION)).isEmpty();
    assertThat(ApnsAccount.of("demo", settings, Environment.SANDBOX)).isPresent();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "topic: a.b                                               | key-file or certificate-file",
        "team-id: T, key-id: K, key-file: k                       | topic",
        "topic: a.b, key-id: K, key-file: k                       | team-id",
        "topic: a.b, team-id: T, key-file: k                      | key-id",
        "topic: a.b, key-file: k, certificate-file: c             | certificate-file",
        "topic: a.b, certificate-file: c, url: \"http://127.0.0.1\" | url",
        "topic: a.b, certificate-file: missing.p12                | certificate-file",
        "topic: a.b, certificate-file: belfry.yaml                | certificate-file",
        "topic: a.b, team-id: T, key-id: K, key-file: belfry.yaml | key-file"
      })
  void anUnusableSettingIsNamed(String block, String setting) {
    assertThatThrownBy(() -> ApnsKeys.read(account(block, Environment.PRODUCTION)))
        .isInstanceOf(BadSetting.class)
        .hasMessageStartingWith("belfry.apps.demo.apns." + setting + " ");
  }

  @ParameterizedTest
  @CsvSource({"wrong, certificate-password does not open", "right, without its private key"})
  void aCertificateFileIsExplained(String password, String message) throws Exception {
    KeyStore empty = KeyStore.getInstance("PKCS12");
    empty.load(null, null);
    try (OutputStream file = Files.newOutputStream(folder.resolve("c.p12"))) {
      empty.store(file, "right".toCharArray());
    }
    String block = "topic: a.b, certificate-file: c.p12, certificate-password: " + password;

    assertThatThrownBy(() -> ApnsKeys.read(account(block, Environment.PRODUCTION)))
        .hasMessageContaining(message);
  }

  static Stream<Arguments> savedKeys() {
    return Stream.of(
        Arguments.of("\n", UTF_8),
        Arguments.of("\r\n", StandardCharsets.UTF_16),
        Arguments.of("\\n", UTF_8),
        Arguments.of(" ", UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedKeys")
  void aKeyIsReadHoweverItWasSaved(String lineBreak, Charset charset) throws Exception {
    byte[] key = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();
    String pem =
        "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
            .formatted(Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key));
    Files.writeString(folder.resolve("key.p8"), pem.replace("\n", lineBreak), charset);

    assertThatCode(() -> ApnsKeys.read(account(KEY, Environment.PRODUCTION)))
        .doesNotThrowAnyException();
  }

  private ApnsAccount account(String block, Environment environment) throws IOException {
    return ApnsAccount.of("demo", settings(block), environment).orElseThrow();
  }

  private ApnsSettings settings(String block) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("belfry.yaml"), "belfry: {apps: {demo: {apns: {" + block + "}}}}");
    return SettingsLoader.load(Map.of("BELFRY_CONFIG", file.toString())).apps().get("demo").apns();
  }
}
