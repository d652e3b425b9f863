package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.StateFile;
import dev.belfry.simulator.wire.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartTest {
  @TempDir Path directory;

  @Test
  void credentialsOutliveARestartAndKeyFilesFollowThePort() throws Exception {
    Map<String, Object> webPush;
    JsonNode before;
    String ca;
    try (var first = Simulator.start(directory)) {
      webPush = first.app("demo").webPushSettings();
      first.app("demo").fcmSettings();
      before = serviceAccount();
      ca = Files.readString(first.caFile());
    }

    // The second holds the remembered ports, so the third has to take others.
    try (var second = Simulator.start(directory);
        var third = Simulator.start(directory)) {
      assertThat(third.url(Port.FCM)).isNotEqualTo(second.url(Port.FCM));
      assertThat(serviceAccount().path("token_uri").asText())
          .isEqualTo(third.url(Port.FCM) + "/token");
      assertThat(serviceAccount().path("private_key")).isEqualTo(before.path("private_key"));
      assertThat(third.app("demo").webPushSettings()).isEqualTo(webPush);
      assertThat(third.caFile()).hasContent(ca);
    }
  }

  @Test
  void theCommandWritesSettingsForItsHostName() throws Exception {
    var ready = new CountDownLatch(1);
    var output =
        new StringWriter() {
          @Override
          public void flush() {
            if (toString().contains("is ready")) {
              ready.countDown();
            }
          }
        };
    var program =
        new Thread(
            () ->
                SimulatorCommand.commandLine()
                    .setOut(new PrintWriter(output))
                    .execute(
                        "--dir",
                        directory.toString(),
                        "--host",
                        "simulator",
                        "--other-host",
                        "simulator.push.svc",
                        "--app",
                        "shop"));
    program.start();
    try {
      assertThat(ready.await(60, TimeUnit.SECONDS)).isTrue();
    } finally {
      program.interrupt();
      program.join();
    }

    JsonNode settings = Json.parse(Files.readString(directory.resolve("belfry.yaml")));
    assertThat(settings.at("/belfry/apps/shop/apns/sandbox/url").asText())
        .startsWith("https://simulator:");
    String pem = new StateFile(directory.resolve("authority.json")).get("server");
    var certificate =
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8)));
    assertThat(certificate.getSubjectAlternativeNames().toString())
        .contains("simulator]", "simulator.push.svc", "127.0.0.1");
  }

  @Test
  void theCommandNamesAPortThatIsTaken() throws Exception {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var errors = new StringWriter();

      int exit =
          SimulatorCommand.commandLine()
              .setErr(new PrintWriter(errors))
              .execute(
                  "--dir", directory.toString(), "--port", Integer.toString(taken.getLocalPort()));

      assertThat(exit).isEqualTo(1);
      assertThat(errors.toString()).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  private JsonNode serviceAccount() throws IOException {
    return Json.parse(Files.readString(directory.resolve("demo/fcm.json")));
  }
}
