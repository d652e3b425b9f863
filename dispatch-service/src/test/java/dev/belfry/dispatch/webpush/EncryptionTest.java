package dev.belfry.dispatch.webpush;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.WebPushKeys;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EncryptionTest {
  private static final byte[] PLAIN = "When I grow up, I want to be a watermelon".getBytes(UTF_8);
  private static final WebPushKeys BROWSER =
      new WebPushKeys(
          "BCVxsr7N_eNgVRqvHtD0zTZsEc6-VV-JvLexhqUzORcxaOzi6-AYWXvTBHm4bjyPjs7Vd8pZGH6SRpkNtoIAiw4",
          "BTBZMqHH6r4Tts7J_aSIgg");

  private static final String BROWSER_PRIVATE = "q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94";
  private static final String DECRYPT =
      """
      const [key, authSecret, ...bodies] = process.argv.slice(1);
      const privateKey = require('crypto').createECDH('prime256v1');
      privateKey.setPrivateKey(key, 'base64url');
      for (const body of bodies) {
        const keys = { version: 'aes128gcm', privateKey, authSecret };
        console.log(require('http_ece').decrypt(Buffer.from(body, 'base64'), keys).toString());
      }
      """;

  @Test
  void givesTheBodyOfRfc8291sExample() throws GeneralSecurityException {
    KeyPair sender =
        new KeyPair(
            P256.publicKey(
                bytes(
                    "BP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A8")),
            P256.privateKey(bytes("yfWPiYE-n46HLnH0KqZOF1fJJU3MYrct3AELtAQ-oRw")));

    byte[] body = Encryption.encrypt(PLAIN, BROWSER, sender, bytes("DGv6ra1nlYgDCS1FRnbzlw"));

    assertThat(body)
        .isEqualTo(
            bytes(
                "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLoc"
                    + "InmYWAmS6TlzAC8wEqKK6PBru3jl7A_yl95bQpu6cVPTpK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyou"
                    + "BWLVWGNWQexSgSxsj_Qulcy4a-fN"));
  }

  /** The npm package http_ece shares no code with Belfry. */
  @Test
  @Tag("outside")
  void anIndependentDecrypterReadsIt(@TempDir Path folder) throws Exception {
    List<String> texts = List.of("a", "Tom & Jerry's <3 😀", "語".repeat(1300));
    List<String> command =
        new ArrayList<>(List.of("node", "-e", DECRYPT, "--", BROWSER_PRIVATE, BROWSER.auth()));
    for (String text : texts) {
      command.add(
          Base64.getEncoder().encodeToString(Encryption.encrypt(text.getBytes(UTF_8), BROWSER)));
    }

    run(
        folder,
        List.of(
            "npm", "install", "--prefix", ".", "--ignore-scripts", "--no-audit", "http_ece@1.2.1"));

    assertThat(run(folder, command).lines()).isEqualTo(texts);
  }

  @Test
  void everyMessageHasItsOwnSaltAndKey() throws GeneralSecurityException {
    byte[] one = Encryption.encrypt(PLAIN, BROWSER);
    byte[] other = Encryption.encrypt(PLAIN, BROWSER);

    assertThat(Arrays.copyOf(one, 16)).isNotEqualTo(Arrays.copyOf(other, 16));
    assertThat(Arrays.copyOfRange(one, 21, 86)).isNotEqualTo(Arrays.copyOfRange(other, 21, 86));
  }

  @Test
  void aPointOffTheCurveIsRefused() {
    WebPushKeys bent = new WebPushKeys(BROWSER.p256dh().replace("Aiw4", "Aiw8"), BROWSER.auth());

    assertThatThrownBy(() -> Encryption.encrypt(PLAIN, bent))
        .isInstanceOf(GeneralSecurityException.class);
  }

  private static String run(Path folder, List<String> command) throws Exception {
    File output = folder.resolve("output").toFile();
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output)
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      String printed = Files.readString(output.toPath());
      assertThat(process.exitValue()).as(printed).isZero();
      return printed;
    } finally {
      process.destroyForcibly();
    }
  }

  private static byte[] bytes(String base64) {
    return Base64.getUrlDecoder().decode(base64);
  }
}
