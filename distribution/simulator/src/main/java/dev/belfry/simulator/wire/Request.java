package dev.belfry.simulator.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request that has been read to its end. Header names are in lower case. */
public final class Request {
  public static final int MAX_BODY_BYTES = 1 << 20;

  private final String method;
  private final String target;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final ByteArrayOutputStream body = new ByteArrayOutputStream(0);
  private boolean repeatsHeader;

  Request(String method, String target) {
    this.method = method;
    this.target = target;
  }

  void addHeader(String name, String value) {
    repeatsHeader |= headers.put(name.toLowerCase(Locale.ROOT), value) != null;
  }

  /** Keeps one byte past the limit, so that an oversized body is known to be one. */
  void append(ByteBuf data) {
    int length = Math.min(data.readableBytes(), MAX_BODY_BYTES + 1 - body.size());
    body.writeBytes(ByteBufUtil.getBytes(data, data.readerIndex(), length));
  }

  public String method() {
    return method;
  }

  /** The path as it was sent, without the query. */
  public String path() {
    int query = target.indexOf('?');
    return query < 0 ? target : target.substring(0, query);
  }

  public Map<String, String> query() {
    return decode(target, true);
  }

  /** The body's fields, or none if it is not a well-formed form. */
  public Map<String, String> form() {
    try {
      return hasContentType("application/x-www-form-urlencoded") ? decode(text(), false) : Map.of();
    } catch (IllegalArgumentException brokenEscape) {
      return Map.of();
    }
  }

  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  public @Nullable String header(String name) {
    return headers.get(name);
  }

  public boolean repeatsHeader() {
    return repeatsHeader;
  }

  public boolean hasContentType(String type) {
    return headers.getOrDefault("content-type", "").toLowerCase(Locale.ROOT).startsWith(type);
  }

  /** What follows the scheme in the {@code authorization} header, if that scheme is used. */
  public @Nullable String authorization(String scheme) {
    String value = headers.getOrDefault("authorization", "");
    return value.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1)
        ? value.substring(scheme.length() + 1).strip()
        : null;
  }

  public int size() {
    return body.size();
  }

  public byte[] bytes() {
    return body.toByteArray();
  }

  public String text() {
    return body.toString(UTF_8);
  }

  private static Map<String, String> decode(String encoded, boolean hasPath) {
    Map<String, String> fields = new LinkedHashMap<>();
    new QueryStringDecoder(encoded, hasPath)
        .parameters()
        .forEach((name, values) -> fields.put(name, values.get(0)));
    return fields;
  }
}
