package dev.belfry.gateway.pages;

import dev.belfry.kit.http.Problem;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Serves files from the class path under one content security policy. */
public record StaticFiles(String policy) {
  public Response serve(String resource, String type) {
    try (InputStream file = StaticFiles.class.getClassLoader().getResourceAsStream(resource)) {
      if (file == null) {
        throw noSuchFile();
      }
      return Response.ok(file.readAllBytes(), type + "; charset=utf-8")
          .header("Content-Security-Policy", policy)
          .header("X-Content-Type-Options", "nosniff")
          .header("Referrer-Policy", "no-referrer")
          .header("Cache-Control", "no-cache")
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Problem noSuchFile() {
    return Problem.of(404, "There is no such file");
  }
}
