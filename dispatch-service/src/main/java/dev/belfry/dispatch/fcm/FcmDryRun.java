package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.firebase.messaging.Message;
import dev.belfry.contract.Texts;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.FcmSettings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;

/**
 * Proves an FCM credential with firebase-admin's dry run, whichever transport the app sends with.
 * The message is {@code validate_only} and names a topic, so no phone and no token is involved.
 */
public final class FcmDryRun {
  private static final String TOPIC = "belfry-credential-check";
  private static final String NEW_KEY =
      "Make a new key under Project settings, Service accounts, in the Firebase console.";
  private static final String TRY_AGAIN = "That says nothing about the key. Try again later.";

  /** What Google made of the credential. */
  public sealed interface Result {}

  /** The credential may send to this project's devices. */
  public record Proven(String project) implements Result {}

  /** What is wrong and what to do about it, as sentences. Neither holds a secret. */
  public record Failed(String problem, String advice) implements Result {}

  private final Vertx vertx;
  private final Clock clock;
  private final Duration patience;

  /** {@code patience} is for each of the two requests: the access token, then the dry run. */
  public FcmDryRun(Vertx vertx, Clock clock, Duration patience) {
    this.vertx = vertx;
    this.clock = clock;
    this.patience = patience;
  }

  /**
   * Blocks until Google has answered.
   *
   * @throws dev.belfry.settings.BadSetting if a file that the settings name is unusable
   */
  public Result run(String app, FcmSettings settings) {
    String section = "belfry.apps." + app + ".fcm";
    ServiceAccount account = ServiceAccount.read(section, settings);
    String authorization;
    try {
      authorization = await(new AccessTokens(account, clock).header());
    } catch (CompletionException e) {
      return noAccessToken(e);
    }
    String project = account.project();
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    try (FcmConnections connections = new FcmConnections(section, settings, project, vertx);
        SdkClient sdk = new SdkClient(project, 1)) {
      FcmClient.Prepared check = sdk.dryRun(Message.builder().setTopic(TOPIC).build());
      connections.onLoop(
          () ->
              check
                  .post(connections, authorization, reply)
                  .onComplete(reply::complete, reply::completeExceptionally));
      return judge(await(reply), project);
    } catch (CompletionException e) {
      return unreachable("FCM at " + FcmConnections.origin(settings).getHost(), e);
    }
  }

  private <T> T await(CompletableFuture<T> answer) {
    return answer.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  private Failed noAccessToken(Throwable failure) {
    if (!ServiceAccount.wasAnswered(failure)) {
      return unreachable("Google's token service (the key file's token_uri)", failure);
    }
    Answer answer = ServiceAccount.explain(failure);
    return answer instanceof Answer.Misconfigured refused
        ? new Failed(
            "Google refuses the service account's key (%s). It was revoked, or its account is gone."
                .formatted(refused.code()),
            NEW_KEY + " A clock that is minutes off has the same effect.")
        : new Failed("Google's token service is failing.", TRY_AGAIN);
  }

  private Failed unreachable(String server, Throwable failure) {
    if (Causes.find(failure, SSLHandshakeException.class) != null) {
      return new Failed(
          "%s is not trusted (%s).".formatted(server, Causes.describe(failure)),
          "Check ca-file, and whether a proxy opens TLS connections.");
    }
    return new Failed(
        failure.getCause() instanceof TimeoutException
            ? "%s did not answer within %d s.".formatted(server, patience.toSeconds())
            : "%s cannot be reached (%s).".formatted(server, Causes.describe(failure)),
        "Check that address, DNS, and that the firewall lets HTTPS out.");
  }

  private static Result judge(Reply reply, String project) {
    JsonNode body = reply.json();
    int status = reply.status();
    // Some other server at the url may answer 200 too.
    if (status == 200 && body.path("name").isTextual()) {
      return new Proven(project);
    }
    if (status == 429 || status >= 500) {
      return new Failed("FCM is failing or over its quota (HTTP %d).".formatted(status), TRY_AGAIN);
    }
    JsonNode error = body.path("error");
    if (!error.isObject()) {
      return new Failed(
          "The answer (HTTP %d) is not FCM's.".formatted(status), "Check url, and any proxy.");
    }
    if (error.findValuesAsText("reason").contains("SERVICE_DISABLED")) {
      return new Failed(
          "The Firebase Cloud Messaging API is not enabled in project %s.".formatted(project),
          "Enable fcm.googleapis.com under APIs & Services in the Google Cloud console.");
    }
    String said =
        "HTTP %d: %s".formatted(status, Texts.printable(error.path("message").asText(), 300));
    return switch (status) {
      case 401 -> new Failed("FCM refuses the key's access token (%s).".formatted(said), NEW_KEY);
      case 403, 404 ->
          new Failed(
              "The service account may not send for project %s (%s).".formatted(project, said),
              "Check that the key is from the app's Firebase project, and that its account has the"
                  + " role Firebase Cloud Messaging API Admin.");
      default ->
          new Failed("FCM refuses the dry run (%s).".formatted(said), "Check url and project_id.");
    };
  }
}
