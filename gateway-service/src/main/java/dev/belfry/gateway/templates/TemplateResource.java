package dev.belfry.gateway.templates;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Values;
import dev.belfry.kit.auth.Access;
import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import dev.belfry.pipeline.Variant;
import dev.belfry.pipeline.templates.Variants;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An app's templates over HTTP. */
@Path("/v1/templates")
@Produces(MediaType.APPLICATION_JSON)
public class TemplateResource {
  private static final Set<String> RENDER_FIELDS =
      Set.of("variables", "channel", "locale", "version", "draft");

  record View(
      String name,
      int version,
      Instant createdAt,
      @Nullable String title,
      @Nullable String subtitle,
      @Nullable String body,
      @Nullable String html,
      List<Variant> variants,
      Set<String> variables) {}

  record NamePosition(String name) {}

  record VersionPosition(int version) {}

  private final Access access;
  private final Bodies bodies;
  private final TemplateRepository templates;

  TemplateResource(Access access, Bodies bodies, TemplateRepository templates) {
    this.access = access;
    this.bodies = bodies;
    this.templates = templates;
  }

  @GET
  public Response list(
      @QueryParam("cursor") @Nullable String cursor, @QueryParam("limit") @Nullable String limit) {
    String app = access.asBackend().name();
    int most = Page.limit(limit);
    String after = Page.position(cursor, NamePosition.class).map(NamePosition::name).orElse("");
    return Response.ok(
            Page.of(
                templates.latest(app, after, most + 1),
                most,
                head -> new NamePosition(head.name())))
        .build();
  }

  @PUT
  @Path("{name}")
  public Response save(@PathParam("name") String name, InputStream body) {
    String app = access.asBackend().name();
    TemplateContent content =
        TemplateContent.read("", bodies.json(body, TemplateContent.MAX_BYTES));
    CompiledTemplate compiled = CompiledTemplate.ofNew(content);
    TemplateRepository.Saved saved = templates.save(app, TemplateName.name("name", name), content);
    return Response.status(saved.created() ? 201 : 200)
        .entity(view(saved.head(), content, compiled))
        .build();
  }

  @GET
  @Path("{name}")
  public Response one(
      @PathParam("name") String name, @QueryParam("version") @Nullable String version) {
    String app = access.asBackend().name();
    TemplateEntity template =
        find(app, name, version == null ? null : TemplateName.version("version", version));
    TemplateContent content = template.content();
    return Response.ok(view(template.head(), content, new CompiledTemplate(content))).build();
  }

  @GET
  @Path("{name}/versions")
  public Response versions(
      @PathParam("name") String name,
      @QueryParam("cursor") @Nullable String cursor,
      @QueryParam("limit") @Nullable String limit) {
    String app = access.asBackend().name();
    int before =
        Page.position(cursor, VersionPosition.class)
            .map(VersionPosition::version)
            .orElse(Integer.MAX_VALUE);
    List<TemplateVersion> versions = templates.versions(app, TemplateName.name("name", name));
    if (versions.isEmpty()) {
      throw unknown();
    }
    List<TemplateVersion> rest = versions.stream().filter(head -> head.version() < before).toList();
    return Response.ok(
            Page.of(rest, Page.limit(limit), head -> new VersionPosition(head.version())))
        .build();
  }

  @DELETE
  @Path("{name}")
  public Response delete(@PathParam("name") String name) {
    templates.deleteVersions(access.asBackend().name(), TemplateName.name("name", name));
    return Response.noContent().build();
  }

  /** Shows the texts that one channel and locale would get, of a stored version or of a draft. */
  @POST
  @Path("{name}/render")
  public Response render(@PathParam("name") String name, InputStream body) {
    String app = access.asBackend().name();
    Fields fields =
        Fields.of(bodies.optionalJson(body, 2 * TemplateContent.MAX_BYTES), "", RENDER_FIELDS);
    Channel channel =
        requireNonNullElse(fields.optional("channel", Values.oneOf(Channel.class)), Channel.PUSH);
    String locale = fields.optional("locale", TemplateContent::locale);
    Notification request =
        Notification.builder().variables(fields.optional("variables", Values::freeForm)).build();
    CompiledTemplate template = fields.optional("draft", TemplateResource::draft);
    if (template == null) {
      Integer version = fields.optional("version", Values.wholeNumber(1, Integer.MAX_VALUE));
      template = new CompiledTemplate(find(app, name, version).content());
    }
    return Response.ok(
            Variants.pick(
                template.fill(name, request, List.of(channel)).variants(), channel, locale))
        .build();
  }

  private static CompiledTemplate draft(String path, JsonNode value) {
    try {
      return CompiledTemplate.ofNew(TemplateContent.read("", value));
    } catch (InvalidInput e) {
      throw e.under(path);
    }
  }

  private TemplateEntity find(String app, String name, @Nullable Integer version) {
    return templates
        .named(app, new TemplateName(TemplateName.name("name", name), version))
        .orElseThrow(TemplateResource::unknown);
  }

  private static View view(
      TemplateVersion head, TemplateContent content, CompiledTemplate compiled) {
    return new View(
        head.name(),
        head.version(),
        head.createdAt(),
        content.title(),
        content.subtitle(),
        content.body(),
        content.html(),
        content.variants(),
        compiled.variables());
  }

  private static Problem unknown() {
    return Problem.about("name", 404, "The app has no such template, or no such version of it");
  }
}
