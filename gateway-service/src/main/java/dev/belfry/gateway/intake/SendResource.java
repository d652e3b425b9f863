package dev.belfry.gateway.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Texts;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.gateway.templates.TemplateLibrary;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes notifications over HTTP. It checks them and hands them to Kafka, like any other producer.
 */
@Path("/v1/notifications")
@Produces(MediaType.APPLICATION_JSON)
public class SendResource {
  private static final int MOST_PER_BATCH = 500;

  record Receipt(String id) {}

  private record Read(List<Submission> submissions, boolean batch) {}

  private final Access access;
  private final Bodies bodies;
  private final ParsingBudget budget;
  private final Settings settings;
  private final TemplateLibrary templates;
  private final Submitter submitter;
  private final Clock clock;

  SendResource(
      Access access,
      Bodies bodies,
      ParsingBudget budget,
      Settings settings,
      TemplateLibrary templates,
      Submitter submitter,
      Clock clock) {
    this.access = access;
    this.bodies = bodies;
    this.budget = budget;
    this.settings = settings;
    this.templates = templates;
    this.submitter = submitter;
    this.clock = clock;
  }

  /** A batch is taken whole, or refused whole for its first fault. */
  @POST
  public Response send(
      @HeaderParam(Submission.TRACEPARENT) @Nullable String traceparent, InputStream body) {
    Optional<App> scope = access.backendScope();
    byte[] bytes = bodies.bytes(body, ParsingBudget.MAX_BATCH_BYTES);
    Read read = budget.read(bytes, document -> read(document, bytes.length, scope));
    submitter.submit(read.submissions(), traceparent);
    List<Receipt> receipts =
        read.submissions().stream().map(each -> new Receipt(each.id())).toList();
    return Response.accepted(read.batch() ? new Page<>(receipts, null) : receipts.get(0)).build();
  }

  private Read read(JsonNode document, int size, Optional<App> scope) {
    TemplateLibrary.Shelf shelf = templates.shelf();
    if (!document.isArray()) {
      checkSize("", size);
      return new Read(List.of(submission(document, "", scope, shelf)), false);
    }
    if (document.isEmpty() || document.size() > MOST_PER_BATCH) {
      throw new InvalidInput("", "must have from 1 to " + MOST_PER_BATCH + " notifications");
    }
    List<Submission> submissions = new ArrayList<>();
    for (JsonNode item : document) {
      String place = "[" + submissions.size() + "]";
      try {
        submissions.add(submission(item, place, scope, shelf));
      } catch (InvalidInput e) {
        throw e.under(place);
      }
    }
    return new Read(submissions, true);
  }

  private Submission submission(
      JsonNode item, String place, Optional<App> scope, TemplateLibrary.Shelf shelf) {
    Notification request = NotificationReader.read(item);
    App app = app(request, place, scope);
    Instant now = clock.instant();
    Admission.check(request, app, now);
    Filled filled = request.template() == null ? null : shelf.fill(app, request);
    String id = request.id() != null ? request.id() : NotificationIds.fresh(now);
    ObjectNode document = (ObjectNode) item;
    document.remove(List.of("id", "app"));
    ObjectNode named = Json.object().put("id", id).put("app", app.name());
    int added = bytes(named).length;
    byte[] value = bytes(named.setAll(document));
    checkSize(place, value.length - added);
    Admission.checkCarried(request, value.length, filled);
    return new Submission(app.name(), id, request, value, filled == null ? 0 : filled.characters());
  }

  /** The admin key may leave it to the request to name its app. */
  private App app(Notification request, String place, Optional<App> scope) {
    String named = request.app();
    if (scope.isEmpty()) {
      return named == null
          ? access.app()
          : settings.app(named).orElseThrow(() -> new InvalidInput("app", "names an unknown app"));
    }
    if (named != null && !named.equals(scope.get().name())) {
      String field = place.isEmpty() ? "app" : place + ".app";
      throw Problem.about(field, 403, field + " names an app that these credentials are not for");
    }
    return scope.get();
  }

  /** By way of a string, because Jackson's own UTF-8 writes each emoji as twelve bytes. */
  private static byte[] bytes(JsonNode document) {
    return Texts.wellFormed(document.toString()).getBytes(UTF_8);
  }

  private static void checkSize(String place, int size) {
    if (size > NotificationReader.MAX_BYTES) {
      throw Problem.about(
          place,
          413,
          (place.isEmpty() ? "The request" : place)
              + " is "
              + size
              + " bytes; the limit is 512 KiB");
    }
  }
}
