package dev.belfry.token.exports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.token.devices.DeviceJson;
import dev.belfry.token.devices.StoredDevice;
import dev.belfry.token.files.Cells;
import dev.belfry.token.files.Csv;
import dev.belfry.token.files.FileFormat;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;

/** Writes devices in one format. */
record DeviceFile(FileFormat format, Writer out) {
  private static final List<String> COLUMNS =
      List.of(
          "user",
          "provider",
          "token",
          "kind",
          "environment",
          "platform",
          "bundleId",
          "activityId",
          "installationId",
          "timeZone",
          "locale",
          "attributes",
          "keys",
          "firstRegisteredAt",
          "lastRegisteredAt",
          "retiredAt",
          "retiredReason");

  void begin() throws IOException {
    if (format == FileFormat.CSV) {
      out.write(String.join(",", COLUMNS) + "\r\n");
    }
  }

  void write(StoredDevice device) throws IOException {
    ObjectNode fields = DeviceJson.whole(device);
    if (format == FileFormat.JSONL) {
      out.write(text(fields) + "\n");
      return;
    }
    StringJoiner row = new StringJoiner(",", "", "\r\n");
    for (String column : COLUMNS) {
      JsonNode value = fields.get(column);
      row.add(value == null ? "" : Csv.quote(Cells.write(text(value))));
    }
    out.write(row.toString());
  }

  private static String text(JsonNode value) {
    return value.isTextual() ? value.textValue() : new String(Json.write(value), UTF_8);
  }
}
