package dev.belfry.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import dev.belfry.contract.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the settings: a YAML file, overridden by the environment. */
public final class SettingsLoader {
  /** The environment variable that names the file. */
  public static final String FILE_VARIABLE = "BELFRY_CONFIG";

  private static final String ROOT = "belfry";
  private static final YAMLFactory YAML =
      YAMLFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private SettingsLoader() {}

  /** Reads the file that {@link #FILE_VARIABLE} names, if it names one, and the environment. */
  public static Settings load(Map<String, String> environment) {
    String file = environment.get(FILE_VARIABLE);
    return load(file == null || file.isEmpty() ? null : Path.of(file), environment);
  }

  /**
   * Relative paths in the settings start at the file's folder.
   *
   * @throws BadSetting for a wrong or unknown setting, or an unreadable file
   */
  public static Settings load(@Nullable Path file, Map<String, String> environment) {
    ObjectNode tree = tree(file, environment);
    Path folder = file == null ? Path.of("").toAbsolutePath() : file.toAbsolutePath().getParent();
    return new Binder(requireNonNull(folder)).record(Settings.class, tree, ROOT);
  }

  /** Whether the operator gave a setting, such as {@code http.port}, or left it to its default. */
  public static boolean isGiven(String name, @Nullable Path file, Map<String, String> environment) {
    return !tree(file, environment).at("/" + name.replace('.', '/')).asText("").isEmpty();
  }

  private static ObjectNode tree(@Nullable Path file, Map<String, String> environment) {
    ObjectNode tree = file == null ? Json.object() : section(file);
    EnvironmentOverlay.apply(environment, tree);
    return tree;
  }

  private static ObjectNode section(Path file) {
    JsonNode document = parse(file);
    for (Map.Entry<String, JsonNode> top : document.properties()) {
      if (!top.getKey().equals(ROOT)) {
        throw new BadSetting(
            top.getKey(), "is not a known setting; everything belongs under belfry:");
      }
    }
    if (!(document.get(ROOT) instanceof ObjectNode section)) {
      throw new BadSetting(file.toString(), "has no belfry: section");
    }
    return section;
  }

  private static JsonNode parse(Path file) {
    try (JsonParser parser = YAML.createParser(decode(Files.readAllBytes(file)))) {
      return parser.nextToken() == null ? NullNode.getInstance() : asWritten(parser);
    } catch (JsonProcessingException e) {
      // The parser's later lines quote the file, which holds secrets.
      String cause = e.getOriginalMessage().lines().findFirst().orElse("");
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " near line " + at.getLineNr();
      throw new BadSetting(file.toString(), "is not valid YAML" + line + ": " + cause);
    } catch (NoSuchFileException e) {
      throw new BadSetting(file.toString(), "does not exist");
    } catch (CharacterCodingException e) {
      throw new BadSetting(file.toString(), "is not valid UTF-8; save it in that encoding");
    } catch (IOException e) {
      throw new BadSetting(file.toString(), "cannot be read: " + e);
    }
  }

  private static String decode(byte[] bytes) throws CharacterCodingException {
    boolean utf16 = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
    Charset charset = utf16 ? StandardCharsets.UTF_16 : UTF_8;
    return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
  }

  /** Keeps scalars as text, so that a key id of 0123456789 or a phone's +1555… is not a number. */
  private static JsonNode asWritten(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      ObjectNode object = Json.object();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        object.set(name, asWritten(parser));
      }
      return object;
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      ArrayNode array = Json.mapper().createArrayNode();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(asWritten(parser));
      }
      return array;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL
        ? NullNode.getInstance()
        : TextNode.valueOf(parser.getText());
  }
}
