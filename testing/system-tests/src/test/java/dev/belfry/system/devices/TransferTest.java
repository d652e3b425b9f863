package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Reply;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Importing and exporting. The forms that a file may take are tested beside their reader. */
@SystemTest
class TransferTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("zoë");
  private final String token = Devices.newToken();

  TransferTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
  }

  @Test
  void aSpreadsheetIsTriedThenImportedAndItsDevicesGetPushes() {
    byte[] file =
        "\ufeffOur devices\r\n\r\nExternal ID;Platform;Push ID;Note\r\n%s;iOS;%s;\r\n;;;\r\n%s;iOS;1,23E+63;\r\n"
            .formatted(user, token, user)
            .getBytes(StandardCharsets.UTF_16LE);
    // What curl calls a body unless it is told otherwise.
    Function<String, JsonNode> upload =
        query ->
            app.request(
                    "POST",
                    "/v1/devices/import?column=token:Push%20ID" + query,
                    "application/x-www-form-urlencoded",
                    BodyPublishers.ofByteArray(file))
                .expect(200);

    ObjectNode trial = (ObjectNode) upload.apply("&dryRun");
    assertThat(Devices.tokens(app, user)).isEmpty();
    JsonNode report = upload.apply("");

    assertThat(trial.path("dryRun").asBoolean()).isTrue();
    assertThat(report).isEqualTo(trial.put("dryRun", false));
    assertThat(counts(report)).isEqualTo("created 1 updated 0 skipped 0 refused 1");
    assertThat(report.at("/refusals/0/line").asInt()).isEqualTo(6);
    assertThat(report.at("/refusals/0/detail").asText()).contains("mangled by a spreadsheet");
    assertThat(report.at("/ignoredColumns/0").asText()).isEqualTo("Note");
    assertThat(counts(upload.apply(""))).isEqualTo("created 0 updated 1 skipped 0 refused 1");
    Devices.greetUser(app, user);
    belfry.simulator().journal().awaitAccepted(token);
  }

  @Test
  void aTokenThatChangesHandsIsReportedAndAnOlderRowIsSkipped() {
    String other = Names.unique("other");
    String file =
        "user,os,token,lastRegisteredAt\n%1$s,ios,%3$s,\n%2$s,ios,%3$s,\n%1$s,ios,%3$s,2020-01-01T00:00:00Z";

    JsonNode report = Devices.upload(app, "", file.formatted(other, user, token)).expect(200);

    assertThat(counts(report)).isEqualTo("created 2 updated 0 skipped 1 refused 0");
    assertThat(report.path("warnings").findValuesAsText("line")).containsExactly("3", "4");
    assertThat(Devices.tokens(app, user)).containsExactly(token);
    assertThat(Devices.tokens(app, other)).isEmpty();
  }

  @Test
  void aFileThatCannotBeReadIsRefusedWhole() {
    Devices.assertRefused(
        Devices.upload(app, "", "user,Push ID\n" + "a,b\n".repeat(500_000)), 400, "token");
    Devices.assertRefused(Devices.upload(app, "?dry-run=true", "user,token"), 400, "dry-run");
    Reply notGzip = Devices.upload(app.with("Content-Encoding", "gzip"), "", "user,token");
    assertThat(notGzip.expect(400).path("detail").asText()).endsWith("nothing was stored");
  }

  @Test
  void anExportImportsBackUnchangedAndHoldsNoFormula() {
    AppClient source = belfry.app("devices-exported");
    for (String awkward :
        List.of("=1+1", "@sam", "'-1", " pad ", "a,\"b\";=c", "1.5E+10", "NULL", "名前")) {
      source.register(
          awkward,
          Provider.APNS,
          Map.of("installationId", awkward, "attributes", Map.of("note", awkward, "level", 1.50)));
    }
    source.register("sam", Provider.SMS);
    source.register("sam", Provider.WEB_PUSH, "{'timeZone': '+02:00', 'locale': 'de'}");
    source.register("sam", Provider.FCM, "{'installationId': 'phone', 'platform': 'ios'}");
    source.register("sam", Provider.FCM, "{'installationId': 'phone'}");
    source.register("sam", Provider.APNS, "{'kind': 'live-activity', 'activityId': '-7'}");
    String overAPage =
        IntStream.range(0, 1200)
            .mapToObj(n -> "user-%d,fcm,token-%d\n".formatted(n / 7, n))
            .collect(Collectors.joining("", "user,provider,token\n", ""));
    Devices.upload(source, "", overAPage).expect(200);

    Reply csv = source.get("/v1/devices/export");
    assertThat(csv.header("Content-Type")).startsWith("text/csv");
    assertThat(csv.text()).doesNotContainPattern("(?m)(^|[,;])\"?[=+@-]");
    assertThat(export(source, "jsonl", "active").lines()).hasSize(1212);
    assertThat(export(source, "jsonl", "retired").lines()).hasSize(1);
    for (String format : List.of("csv", "jsonl")) {
      AppClient copy = belfry.app("devices-from-" + format);
      for (String state : List.of("active", "retired")) {
        Devices.upload(copy, "", export(source, format, state)).expect(200);
        assertThat(export(copy, "jsonl", state).lines().sorted().toList())
            .isEqualTo(export(source, "jsonl", state).lines().sorted().toList());
      }
    }
  }

  private static String export(AppClient app, String format, String state) {
    Reply reply = app.get("/v1/devices/export?format=" + format + "&state=" + state);
    reply.expect(200);
    return reply.text();
  }

  private static String counts(JsonNode report) {
    return Stream.of("created", "updated", "skipped", "refused")
        .map(name -> name + " " + report.path(name))
        .collect(Collectors.joining(" "));
  }
}
