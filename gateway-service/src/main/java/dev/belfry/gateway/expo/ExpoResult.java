package dev.belfry.gateway.expo;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A ticket or a receipt, which share their shape. */
record ExpoResult(
    String status, @Nullable String id, @Nullable String message, @Nullable Details details) {
  static final String NOT_REGISTERED = "DeviceNotRegistered";
  static final String TOO_BIG = "MessageTooBig";
  static final String DEVELOPER_ERROR = "DeveloperError";

  private static final ExpoResult OK = new ExpoResult("ok", null, null, null);

  /**
   * Expo's own codes, as they come back from it, and those of Apple and Google that mean the same.
   */
  private static final Map<String, String> CODES =
      Map.ofEntries(
          Map.entry(NOT_REGISTERED, NOT_REGISTERED),
          Map.entry(TOO_BIG, TOO_BIG),
          Map.entry("MessageRateExceeded", "MessageRateExceeded"),
          Map.entry("InvalidCredentials", "InvalidCredentials"),
          Map.entry("MismatchSenderId", "MismatchSenderId"),
          Map.entry("TooManyRequests", "MessageRateExceeded"),
          Map.entry("QUOTA_EXCEEDED", "MessageRateExceeded"),
          Map.entry("SENDER_ID_MISMATCH", "MismatchSenderId"));

  record Details(@Nullable String error, @Nullable String expoPushToken) {}

  static ExpoResult ticket(String id) {
    return new ExpoResult("ok", id, null, null);
  }

  static ExpoResult error(@Nullable String code, String message, @Nullable String token) {
    return new ExpoResult("error", null, message, new Details(code, token));
  }

  /** The receipt for one device's outcomes, oldest first. There is none while it waits. */
  static Optional<ExpoResult> receipt(List<Outcome> outcomes) {
    // A device that several accounts share has a strand for each; one taken is enough.
    Map<String, Outcome> latest = new LinkedHashMap<>();
    outcomes.stream()
        .filter(outcome -> outcome.status() != Status.RECEIVED && outcome.status() != Status.OPENED)
        .forEach(outcome -> latest.put(requireNonNullElse(outcome.user(), ""), outcome));
    if (latest.values().stream().anyMatch(outcome -> outcome.status() == Status.ACCEPTED)) {
      return Optional.of(OK);
    }
    if (latest.values().stream().anyMatch(outcome -> outcome.status().waiting())) {
      return Optional.empty();
    }
    return latest.values().stream()
        .findFirst()
        .map(outcome -> error(code(outcome), explain(outcome), null));
  }

  /** A suppression has no code: any of Expo's would make a backend drop the token, or retry. */
  private static @Nullable String code(Outcome outcome) {
    String known = CODES.get(requireNonNullElse(outcome.detail(), ""));
    if (known != null) {
      return known;
    }
    return switch (requireNonNullElse(outcome.reason(), "")) {
      case "token-retired", "no-device" -> NOT_REGISTERED;
      case "payload-too-large" -> TOO_BIG;
      case "no-credential" -> "InvalidCredentials";
      case "invalid-request", "invalid-payload", "payload-refused", "reserved-data-key" ->
          DEVELOPER_ERROR;
      default -> outcome.status() == Status.FAILED ? "ProviderError" : null;
    };
  }

  private static String explain(Outcome outcome) {
    return Stream.of(outcome.status().wire(), outcome.reason(), outcome.detail())
        .filter(Objects::nonNull)
        .collect(Collectors.joining(": "));
  }
}
