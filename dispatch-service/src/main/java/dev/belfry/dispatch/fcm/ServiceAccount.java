package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.api.client.http.HttpResponseException;
import com.google.api.client.http.HttpTransport;
import com.google.api.client.http.javanet.NetHttpTransport;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.ServiceAccountCredentials;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.FcmSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Google service account, from its key file and nowhere else: Google's default credentials would
 * probe a metadata address.
 */
final class ServiceAccount {
  private static final String SCOPE = "https://www.googleapis.com/auth/firebase.messaging";
  private static final Pattern PROJECT = Pattern.compile("[\\w.:-]+");
  private static final Pattern OAUTH_ERROR = Pattern.compile("\"error\"\\s*:\\s*\"(\\w{1,50})\"");

  private final ServiceAccountCredentials credentials;

  private ServiceAccount(ServiceAccountCredentials credentials) {
    this.credentials = credentials;
  }

  static ServiceAccount read(String section, FcmSettings settings) {
    String setting = section + ".service-account-file";
    Path file = settings.serviceAccountFile();
    byte[] json = KeyFiles.text(setting, file).getBytes(UTF_8);
    HttpTransport http = transport(section + ".ca-file", settings.caFile());
    ServiceAccountCredentials credentials;
    try {
      credentials =
          ServiceAccountCredentials.fromStream(new ByteArrayInputStream(json), () -> http);
    } catch (IOException | RuntimeException e) {
      // The parser's own message may quote the key.
      throw new BadSetting(
          setting,
          "names "
              + file
              + ", which is not a service account's JSON key (google-services.json is not one)");
    }
    if (!PROJECT.matcher(requireNonNullElse(credentials.getProjectId(), "")).matches()) {
      throw new BadSetting(setting, "names " + file + ", which has no project_id");
    }
    // Retries are the engine's, and the library's own would sleep.
    return new ServiceAccount(
        (ServiceAccountCredentials)
            credentials.createWithCustomRetryStrategy(false).createScoped(List.of(SCOPE)));
  }

  String project() {
    return requireNonNull(credentials.getProjectId());
  }

  /** Asks the key file's {@code token_uri}, and waits. */
  AccessToken fetchAccessToken() {
    try {
      return credentials.refreshAccessToken();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether the token service answered at all. */
  static boolean wasAnswered(Throwable failure) {
    return Causes.find(failure, HttpResponseException.class) != null;
  }

  /** What it means that no access token could be had. */
  static Answer explain(Throwable failure) {
    HttpResponseException refusal = Causes.find(failure, HttpResponseException.class);
    if (refusal == null) {
      return new Answer.Unavailable("OAuth " + Causes.describe(failure), Duration.ZERO);
    }
    int status = refusal.getStatusCode();
    Matcher error = OAUTH_ERROR.matcher(requireNonNullElse(refusal.getContent(), ""));
    String code = "OAuth " + (error.find() ? error.group(1) : "HTTP " + status);
    return status >= 500 || status == 408 || status == 429
        ? new Answer.Unavailable(code, Duration.ZERO)
        : new Answer.Misconfigured(code);
  }

  private static HttpTransport transport(String setting, @Nullable Path caFile) {
    if (caFile == null) {
      return new NetHttpTransport();
    }
    try {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (X509Certificate authority : KeyFiles.authorities(setting, caFile)) {
        trusted.setCertificateEntry("authority-" + trusted.size(), authority);
      }
      return new NetHttpTransport.Builder().trustCertificates(trusted).build();
    } catch (GeneralSecurityException | IOException e) {
      throw new BadSetting(setting, "cannot be trusted: " + Causes.describe(e));
    }
  }
}
