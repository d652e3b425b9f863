package dev.belfry.token.imports;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Environment;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import dev.belfry.pipeline.Device.TokenKind;
import dev.belfry.token.files.Cells;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the caller says about a file.
 *
 * @param delimiters those that may part its cells
 * @param mapping the field in each of these columns; empty for a column that is to be ignored
 * @param provider for rows that name none, as are {@code environment} and {@code kind}
 */
record ImportOptions(
    boolean dryRun,
    @Nullable Charset encoding,
    String delimiters,
    Map<String, String> mapping,
    @Nullable Provider provider,
    @Nullable Environment environment,
    @Nullable TokenKind kind) {

  private static final Set<String> NAMES =
      Set.of("dryRun", "encoding", "delimiter", "column", "provider", "environment", "kind");

  /** Refuses an unknown parameter: a misspelt dry run must not become a real one. */
  static ImportOptions read(Map<String, List<String>> query) {
    ObjectNode given = Json.object();
    query.forEach((name, values) -> given.put(name, String.join(",", values)));
    Fields fields = Fields.of(given, "", NAMES);
    return new ImportOptions(
        Boolean.TRUE.equals(fields.optional("dryRun", ImportOptions::flag)),
        fields.optional("encoding", ImportOptions::charset),
        requireNonNullElse(fields.optional("delimiter", ImportOptions::delimiter), ",;\t|"),
        mapping(query.getOrDefault("column", List.of())),
        fields.optional("provider", Values.oneOf(Provider.class)),
        fields.optional("environment", Values.oneOf(Environment.class)),
        fields.optional("kind", Values.oneOf(TokenKind.class)));
  }

  private static Boolean flag(String path, JsonNode value) {
    return switch (value.asText().toLowerCase(Locale.ROOT)) {
      case "", "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new InvalidInput(path, "must be true or false");
    };
  }

  private static Charset charset(String path, JsonNode value) {
    try {
      return Charset.forName(value.asText());
    } catch (IllegalArgumentException unknown) {
      throw new InvalidInput(path, "must name a character set, such as UTF-8 or windows-1251");
    }
  }

  private static String delimiter(String path, JsonNode value) {
    return switch (value.asText().toLowerCase(Locale.ROOT)) {
      case "comma", "," -> ",";
      case "semicolon", ";" -> ";";
      case "tab", "\t" -> "\t";
      case "pipe", "|" -> "|";
      default -> throw new InvalidInput(path, "must be one of comma, semicolon, tab, pipe");
    };
  }

  private static Map<String, String> mapping(List<String> pairs) {
    Map<String, String> mapping = new LinkedHashMap<>();
    for (String pair : pairs) {
      int colon = pair.indexOf(':');
      String field = colon <= 0 ? "" : ColumnNames.field(pair.substring(0, colon));
      if (colon < 0 || field == null) {
        throw new InvalidInput(
            "column", "must be a device's field, a colon and a header, such as token:Push ID");
      }
      if (mapping.put(Cells.trim(pair.substring(colon + 1)), field) != null) {
        throw new InvalidInput("column", "must not name one header twice");
      }
    }
    return mapping;
  }
}
