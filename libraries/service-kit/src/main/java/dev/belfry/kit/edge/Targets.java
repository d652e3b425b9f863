package dev.belfry.kit.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.InvalidInput;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a request target that the router would quietly read as another: it resolves dot segments,
 * merges slashes, cuts at semicolons and replaces bytes that are not UTF-8. Each of those would
 * make one id stand for a different one.
 */
final class Targets {
  private Targets() {}

  static void check(String method, String path, @Nullable String query) {
    // A base URL that ends in a slash doubles the first one, which changes no id.
    int start = 0;
    while (start < path.length() && path.charAt(start) == '/') {
      start++;
    }
    String[] segments = path.substring(start).split("/", -1);
    for (int at = 0; at < segments.length; at++) {
      String segment = decode("path", segments[at]);
      if (segment.equals(".") || segment.equals("..")) {
        throw new InvalidInput("path", "must not have . or .. as a segment, even percent-encoded");
      }
      // Clients turn /topics/t/members/.. into /topics/t/ before they send it.
      boolean wholeTopic = method.equals("DELETE") && at == 3 && segments[1].equals("topics");
      if (segment.isEmpty() && (at < segments.length - 1 || wholeTopic)) {
        throw new InvalidInput("path", "has an empty segment; write a slash in an id as %2F");
      }
    }
    if (query != null) {
      decode("query", query);
    }
  }

  private static String decode(String part, String written) {
    if (written.chars().allMatch(each -> each != '%' && each != ';' && each < 0x80)) {
      return written;
    }
    if (written.contains(";")) {
      throw new InvalidInput(part, "must have its semicolons percent-encoded");
    }
    ByteBuffer bytes = ByteBuffer.allocate(written.length());
    try {
      int at = 0;
      while (at < written.length()) {
        char character = written.charAt(at);
        if (character >= 0x80) {
          throw notEncoded(part);
        }
        boolean escape = character == '%';
        bytes.put((byte) (escape ? HexFormat.fromHexDigits(written, at + 1, at + 3) : character));
        at += escape ? 3 : 1;
      }
      return UTF_8.newDecoder().decode(bytes.flip()).toString();
    } catch (CharacterCodingException | NumberFormatException | IndexOutOfBoundsException e) {
      throw notEncoded(part);
    }
  }

  private static InvalidInput notEncoded(String part) {
    return new InvalidInput(part, "must be percent-encoded UTF-8");
  }
}
