package dev.belfry.token.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.token.Apps;
import dev.belfry.token.registration.Registration;
import dev.belfry.token.registration.RegistrationResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A file, imported into a registry that takes every registration. */
record Imported(ImportReport report, List<Registration> devices) {
  static Imported text(String file, String... query) {
    return bytes(file.getBytes(UTF_8), query);
  }

  static Imported bytes(byte[] file, String... query) {
    Map<String, List<String>> parameters = new HashMap<>();
    for (String parameter : query) {
      String[] pair = parameter.split("=", 2);
      parameters.computeIfAbsent(pair[0], name -> new ArrayList<>()).add(pair[1]);
    }
    List<Registration> devices = new ArrayList<>();
    Import run =
        new Import(
            new RowReader(Apps.DEMO, ImportOptions.read(parameters)),
            batch -> {
              devices.addAll(batch);
              return Collections.nCopies(
                  batch.size(), new RegistrationResult.Stored(null, true, false, false));
            });
    try {
      return new Imported(run.run(new ByteArrayInputStream(file)), devices);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each device as its user, provider and token. */
  List<String> summary() {
    return devices.stream()
        .map(
            row -> row.user() + " " + row.address().provider().wire() + " " + row.address().token())
        .toList();
  }

  List<String> refusals() {
    List<String> refusals = new ArrayList<>();
    report.refusals().forEach(refusal -> refusals.add(refusal.line() + ": " + refusal.detail()));
    return refusals;
  }
}
