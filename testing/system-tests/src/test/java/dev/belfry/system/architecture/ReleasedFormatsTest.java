package dev.belfry.system.architecture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Json;
import dev.belfry.system.fixture.Compatibility;
import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a release has stored opens in this one. Lines are added to these files, and never changed.
 */
class ReleasedFormatsTest {
  private static final Path RELEASED =
      Checkout.root().resolve("testing/system-tests/src/test/resources/released");

  static Stream<Arguments> records() throws IOException {
    return pairs("records.txt");
  }

  static Stream<Arguments> migrations() throws IOException {
    return pairs("migrations.sha256");
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("records")
  void aRecordThatWaitsInKafkaOpensWhole(String type, String stored) throws Exception {
    byte[] bytes = stored.getBytes(UTF_8);

    Class<?> released = Class.forName("dev.belfry.contract." + type);
    Class<?> today = type.startsWith("pipeline.") ? Class.forName("dev.belfry." + type) : released;

    byte[] written = Json.write(Json.read(bytes, today));

    Compatibility.assertKeeps(type, Json.parse(written), Json.parse(bytes));
    // During a rolling update the release reads what today's build writes.
    byte[] readByRelease = Json.write(Json.read(written, released));
    Compatibility.assertKeeps(type, Json.parse(readByRelease), Json.parse(bytes));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("migrations")
  void aMigrationIsNeverEdited(String checksum, String file) throws Exception {
    String script = Files.readString(Checkout.root().resolve(file)).replace("\r\n", "\n");

    byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));

    assertThat(HexFormat.of().formatHex(digest)).isEqualTo(checksum);
  }

  private static Stream<Arguments> pairs(String file) throws IOException {
    return Files.readAllLines(RELEASED.resolve(file)).stream()
        .map(line -> Arguments.of((Object[]) line.split(" +", 2)));
  }
}
