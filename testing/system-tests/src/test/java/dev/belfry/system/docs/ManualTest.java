package dev.belfry.system.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.belfry.contract.Json;
import dev.belfry.contract.NotificationReader;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the docs show is what the product takes. */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+:)([^)#]*)(?:#([^)]+))?\\)");

  static Stream<Arguments> settingsExamples() throws IOException {
    return examples("yaml", block -> block.startsWith("belfry:"));
  }

  static Stream<Arguments> notificationExamples() throws IOException {
    return examples("json", block -> Json.parse(block.getBytes(UTF_8)).path("to").isObject());
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("settingsExamples")
  void settingsExamplesLoad(Manual page, String example, @TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("belfry.yaml"), example);

    assertThatCode(() -> SettingsLoader.load(file, Map.of()))
        .as("in %s:%n%s", page, example)
        .doesNotThrowAnyException();
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("notificationExamples")
  void notificationExamplesAreValid(Manual page, String example) {
    assertThatCode(() -> NotificationReader.read(example.getBytes(UTF_8)))
        .as("in %s:%n%s", page, example)
        .doesNotThrowAnyException();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.belfry.system.docs.Manual#pages")
  void linksLeadSomewhere(Manual page) {
    assertThat(LINK.matcher(page.prose()).results())
        .allSatisfy(
            link -> {
              Path target =
                  link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
              assertThat(target).exists();
              if (link.group(2) != null) {
                assertThat(anchors(Files.readString(target)))
                    .as("the headings of %s", target)
                    .contains(link.group(2));
              }
            });
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    List<Manual> pages = Manual.pages();

    assertThat(pages.get(0).text())
        .contains(pages.stream().skip(1).map(page -> "(docs/" + page + ")").toList());
  }

  @Test
  void everySettingIsExplained() throws IOException {
    String manual = Manual.pages().stream().map(Manual::prose).collect(joining());
    Set<String> names = new TreeSet<>();
    collectSettings(Settings.class, new HashSet<>(), names);

    assertThat(names).contains("admin-key", "android-channel");
    assertThat(names)
        .filteredOn(name -> !Pattern.compile("[`.]" + name + "[`:]").matcher(manual).find())
        .isEmpty();
  }

  private static void collectSettings(Class<?> section, Set<Class<?>> seen, Set<String> names) {
    for (RecordComponent setting : section.getRecordComponents()) {
      Type type = setting.getGenericType();
      while (type instanceof ParameterizedType many) {
        type = many.getActualTypeArguments()[many.getActualTypeArguments().length - 1];
      }
      if (!(type instanceof Class<?> inner && inner.getSimpleName().endsWith("Settings"))) {
        names.add(setting.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT));
      } else if (seen.add(inner)) {
        collectSettings(inner, seen, names);
      }
    }
  }

  private static List<String> anchors(String page) {
    return page.lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceAll("[^\\w -]", "").strip().replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Stream<Arguments> examples(String language, Predicate<String> wanted)
      throws IOException {
    return Manual.pages().stream()
        .flatMap(
            page ->
                page.blocks(language).stream()
                    .filter(wanted)
                    .map(block -> Arguments.of(page, block)));
  }
}
