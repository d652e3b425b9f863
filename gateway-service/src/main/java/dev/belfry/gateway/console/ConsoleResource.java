package dev.belfry.gateway.console;

import static java.util.Objects.requireNonNull;

import dev.belfry.gateway.pages.StaticFiles;
import dev.belfry.kit.auth.Open;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's static files. They hold no data: the page asks the API, with the admin key. */
@Open
@Path("/console")
@Produces("*/*")
public class ConsoleResource {
  private static final Pattern FILE = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  /**
   * Trusted Types, with no policy allowed, make the browser refuse any text given to it as HTML.
   */
  private static final StaticFiles FILES =
      new StaticFiles(
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
              + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'; trusted-types 'none'");

  @GET
  public Response page() {
    return FILES.serve("console/index.html", "text/html");
  }

  @GET
  @Path("{file: .+}")
  public Response asset(@PathParam("file") String file) {
    Matcher name = FILE.matcher(file);
    if (!name.matches()) {
      throw StaticFiles.noSuchFile();
    }
    return FILES.serve("console/" + file, requireNonNull(TYPES.get(name.group(1))));
  }
}
