package dev.belfry.token.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.fuzz.Apps;
import dev.belfry.fuzz.Fuzz;
import dev.belfry.fuzz.Mutator;
import dev.belfry.fuzz.Registrations;
import dev.belfry.token.registration.Registration;
import dev.belfry.token.registration.RegistrationResult;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ImportFuzzTest {
  private static final String CSV =
      """
      User ID,provider,token,locale,attributes,attributes.plan,lastRegisteredAt,note
      ann,fcm,a:b,pt_BR,"{""n"": 1.5, ""s"": ""é""}",gold,2029-01-01T00:00:00Z,"two
      lines"
      '=bob,sms,'+15550100123,,,TRUE,,
      """;
  private static final String LINES =
      """
      {"user": 7, "provider": "fcm", "token": "t", "attributes": {"n": 10, "s": "x"}}
      {"user": "ann", "apns_token": "ab12", "tz": "Europe/Berlin", "attributes.n": 1}
      """;

  @Test
  void aQuoteThatEveryLineLeavesOpenDoesNotSplitThemAllAgainForEach() {
    byte[] file = ("user,token\n" + "a\",\"b\n".repeat(5000)).getBytes(UTF_8);
    Import run =
        new Import(new RowReader(Apps.STANDARD, ImportOptions.read(Map.of())), batch -> List.of());

    assertThat(
            Fuzz.allocatedBy(
                () ->
                    assertThatCode(() -> run.run(new ByteArrayInputStream(file)))
                        .doesNotThrowAnyException()))
        .isLessThan(400_000_000);
  }

  @Test
  void anyFileIsRefusedOrEachRowThatIsStoredReadsBack() {
    Fuzz.run(
        1500,
        Mutator.ofText(CSV, CSV.replace(',', ';'), LINES),
        InvalidInput.class,
        file -> {
          List<Registration> stored = new ArrayList<>();
          ImportReport report =
              new Import(
                      new RowReader(Apps.STANDARD, ImportOptions.read(Map.of())),
                      batch -> {
                        stored.addAll(batch);
                        return Collections.nCopies(
                            batch.size(), new RegistrationResult.Stored(null, true, false, false));
                      })
                  .run(new ByteArrayInputStream(file));
          assertThat(Json.parse(Json.write(report)).path("created").asInt())
              .isEqualTo(stored.size());
          stored.forEach(Registrations::checkReadsBack);
        });
  }
}
