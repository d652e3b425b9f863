package dev.belfry.dispatch.apns;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Texts;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.kit.failures.Causes;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** What each of APNs' refusals means. */
final class ApnsAnswers {
  private static final Set<String> DOUBTS = Set.of("BadDeviceToken", "DeviceTokenNotForTopic");

  /** APNs also says these of one token of another kind, such as PushKit's on the plain topic. */
  private static final Set<String> TOPIC_FAULTS = Set.of("BadTopic", "TopicDisallowed");

  /** The reasons that name the key or the certificate. */
  private static final Pattern CREDENTIAL_FAULT =
      Pattern.compile(".*(ProviderToken|Certificate|InToken).*");

  private static final Set<String> CONNECTION_FAULTS =
      Set.of("IdleTimeout", "ExpiredProviderToken", "UnrelatedKeyIdInToken");

  private ApnsAnswers() {}

  /** Whether the push was turned away for its connection's sake, so that a new one may do. */
  static boolean blamesConnection(@Nullable String reason) {
    return reason != null && CONNECTION_FAULTS.contains(reason);
  }

  /** Whether a connection failed because one side would not have the other's certificate. */
  static boolean blamesCertificate(Throwable failure) {
    SSLException tls = Causes.find(failure, SSLException.class);
    return Causes.find(failure, CertificateException.class) != null
        || (tls != null && requireNonNullElse(tls.getMessage(), "").contains("certificate"));
  }

  /**
   * Classifies a refusal.
   *
   * @param since the timestamp of a 410
   * @param mainTopic whether the push was for the app's own topic. A further topic that the
   *     credential does not cover is no reason to stop the pushes that it does cover
   */
  static Answer classify(
      int status, @Nullable String reason, @Nullable Instant since, boolean mainTopic) {
    String code = reason == null ? "HTTP " + status : Texts.printable(reason, 100);
    if (status == 410 && reason != null) {
      return new Answer.TokenGone(code, since);
    }
    if (DOUBTS.contains(code)) {
      return new Answer.TokenDoubted(code);
    }
    if (TOPIC_FAULTS.contains(code) || code.equals("MissingTopic")) {
      Answer.Denied denied = new Answer.Denied("topic-refused", code);
      if (!mainTopic) {
        return denied.forGood();
      }
      return TOPIC_FAULTS.contains(code) ? denied : new Answer.Misconfigured(code);
    }
    if (code.equals("TooManyRequests")) {
      return new Answer.TryLater(code, Duration.ZERO);
    }
    if (code.equals("IdleTimeout") || code.equals("UnrelatedKeyIdInToken")) {
      return new Answer.Unavailable(code, Duration.ZERO);
    }
    if (status == 403 && (reason == null || CREDENTIAL_FAULT.matcher(code).matches())) {
      // A JWT that is refused as expired even when new points at this machine's clock.
      return new Answer.Misconfigured(code);
    }
    if (status == 403) {
      return mainTopic ? Answer.Denied.device(code) : Answer.Denied.device(code).forGood();
    }
    if (status == 413) {
      return Answer.Refused.tooLarge(code);
    }
    // Without a reason it was not APNs that spoke, but something on the way.
    return reason == null || status == 429 || status >= 500
        ? new Answer.Unavailable(code, Duration.ZERO)
        : Answer.Refused.payload(code);
  }
}
