package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;

/** Posts the rendered JSON as it is, without a thread for each request. */
final class DirectClient implements FcmClient {
  @Override
  public Prepared prepare(String body) {
    return (over, authorization, wanted) -> {
      MultiMap headers =
          HttpHeaders.headers()
              .add(HttpHeaders.AUTHORIZATION, authorization)
              .add(HttpHeaders.CONTENT_TYPE, "application/json; charset=UTF-8");
      return over.post(headers, body.getBytes(UTF_8), wanted);
    };
  }
}
