package dev.belfry.gateway.expo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpoMessageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "ttl": 60, "expiration": 5000 | 60
      "ttl": 0                      | 0
      "ttl": 0.5                    | 1
      "expiration": 1030            | 30
      "expiration": 5               | 0
      "ttl": 1e12                   | 2419200
      "ttl": null                   | 2419200
      """)
  void ttlWinsOverExpirationAndStaysWithinWhatProvidersTake(String fields, int seconds) {
    JsonNode message = Json.parse(("{\"to\": \"x\", " + fields + "}").getBytes(UTF_8));

    assertThat(ExpoMessage.read("", message, Instant.ofEpochSecond(1000)).ttl()).isEqualTo(seconds);
  }

  @ParameterizedTest
  @CsvSource({
    "ExponentPushToken[abc], EXPO",
    "ExpoPushToken[abc], EXPO",
    "f5741a13-bcda-434b-a316-5dc0e6ffa94f, EXPO",
    "0123456789ABCDEF0123456789abcdef0123456789abcdef0123456789abcdef, APNS",
    "dGhpcw:APA91bExample_-, FCM",
    "cAbcdefghijklmnopqrstu, FCM",
    "ExponentPushToken[],",
    "'{length=32,bytes=0x17b5...3bc0}',",
    "undefined,",
    "'',"
  })
  void aTokensFormTellsItsProvider(String token, Provider provider) {
    assertThat(ExpoTokens.address(token).map(Address::provider))
        .isEqualTo(Optional.ofNullable(provider));
  }

  @ParameterizedTest
  @CsvSource({
    "ACCEPTED, , , ok,",
    "RETRYING, throttled, TooManyRequests, ,",
    "FAILED, token-retired, UNREGISTERED, error, DeviceNotRegistered",
    "SUPPRESSED, no-device, , error, DeviceNotRegistered",
    "FAILED, retries-exhausted, QUOTA_EXCEEDED, error, MessageRateExceeded",
    "FAILED, retries-exhausted, 503, error, ProviderError",
    "FAILED, no-credential, , error, InvalidCredentials",
    "SUPPRESSED, muted, , error,",
    "EXPIRED, ttl, , error,"
  })
  void aReceiptFollowsTheLatestOutcome(
      Status status, String reason, String detail, String verdict, String code) {
    Outcome first =
        new Outcome(
            "app", "id", null, "d", Provider.FCM, Status.RETRYING, null, null, Instant.EPOCH, null);
    Outcome last =
        new Outcome(
            "app", "id", null, "d", Provider.FCM, status, reason, detail, Instant.EPOCH, null);

    Optional<ExpoResult> receipt = ExpoResult.receipt(List.of(first, last));

    assertThat(receipt.map(ExpoResult::status).orElse(null)).isEqualTo(verdict);
    assertThat(receipt.map(ExpoResult::details).map(ExpoResult.Details::error).orElse(null))
        .isEqualTo(code);
  }
}
