package dev.belfry.gateway.console;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.auth.Open;
import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's static files. They hold no data: the page asks the API, with the admin key. */
@Open
@Path("/console")
@Produces("*/*")
public class ConsoleFiles {
  private static final Pattern FILE = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  /**
   * Trusted Types, with no policy allowed, make the browser refuse any text given to it as HTML.
   */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  @GET
  public Response page() {
    return file("index.html", "text/html");
  }

  @GET
  @Path("{file: .+}")
  public Response asset(@PathParam("file") String file) {
    Matcher name = FILE.matcher(file);
    if (!name.matches()) {
      throw noSuchFile();
    }
    return file(file, requireNonNull(TYPES.get(name.group(1))));
  }

  private static Response file(String name, String type) {
    try (InputStream file = ConsoleFiles.class.getResourceAsStream("/console/" + name)) {
      if (file == null) {
        throw noSuchFile();
      }
      return Response.ok(file.readAllBytes(), type + "; charset=utf-8")
          .header("Content-Security-Policy", POLICY)
          .header("X-Content-Type-Options", "nosniff")
          .header("Referrer-Policy", "no-referrer")
          .header("Cache-Control", "no-cache")
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Problem noSuchFile() {
    return Problem.of(404, "The console has no such file");
  }
}
