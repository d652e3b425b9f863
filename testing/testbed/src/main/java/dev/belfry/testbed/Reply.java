package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An HTTP answer, read whole. */
public final class Reply {
  private final HttpResponse<byte[]> response;

  Reply(HttpResponse<byte[]> response) {
    this.response = response;
  }

  public int status() {
    return response.statusCode();
  }

  public byte[] bytes() {
    return response.body();
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** A missing node if the body is empty or is not JSON. */
  public JsonNode json() {
    try {
      return Json.mapper().readTree(bytes());
    } catch (IOException notJson) {
      return Json.mapper().missingNode();
    }
  }

  public @Nullable String header(String name) {
    return response.headers().firstValue(name).orElse(null);
  }

  /** The body, if the status is one of those given. */
  public JsonNode expect(int... statuses) {
    if (IntStream.of(statuses).noneMatch(status -> status == status())) {
      throw new AssertionError("Expected " + Arrays.toString(statuses) + " but " + this);
    }
    return json();
  }

  @Override
  public String toString() {
    return "%s %s gave %d: %.2000s"
        .formatted(response.request().method(), response.uri(), status(), text());
  }
}
