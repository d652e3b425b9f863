package dev.belfry.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.testbed.Build;
import dev.belfry.testbed.Cli;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What programs and scripts were written against, and can be compared without an instance. */
@Tag("outside")
@Isolated // A build takes both cores, and sends beside it would time out and be repeated.
class ReleasedInterfacesTest {
  private static Build release;

  @BeforeAll
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  static void build() throws IOException {
    release = Release.build();
  }

  @Test
  void theContractsPublicClassesAreCompatible(@TempDir Path folder) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options
        .getClassPathEntries()
        .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
    List<JApiClass> classes =
        new JarArchiveComparator(options)
            .compare(
                contract(release, folder.resolve("release.jar")),
                contract(Build.today(), folder.resolve("today.jar")));

    assertThat(classes)
        .map(JApiClass::getFullyQualifiedName)
        .contains("dev.belfry.contract.Notification");
    List<JApiClass> broken = new ArrayList<>(classes);
    broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    assertThat(broken).withFailMessage(() -> report(broken)).isEmpty();
  }

  @Test
  void everySettingIsStillThereAndOfItsKind() throws Exception {
    Set<String> today = settings(Build.today());

    assertThat(settings(release))
        .contains("belfry.apps.*.apns.limits.timeout: Duration")
        .filteredOn(setting -> !today.contains(setting))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "up",
        "demo",
        "send",
        "status",
        "dead-letters",
        "doctor",
        "import",
        "vapid-keys",
        "simulator"
      })
  void everyFlagIsStillThere(String command) {
    assertThat(flags(Build.today(), command)).containsAll(flags(release, command));
  }

  private static JApiCmpArchive contract(Build build, Path jar) {
    String classes = build.module("contract").resolve("target/classes").toString();
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "-cf", jar.toString(), "-C", classes, "dev"))
        .isZero();
    return new JApiCmpArchive(jar.toFile(), jar.getFileName().toString());
  }

  private static String report(List<JApiClass> broken) {
    Options options = Options.newDefault();
    options.setOutputOnlyModifications(true);
    return new StdoutOutputGenerator(options, new ArrayList<>(broken)).generate();
  }

  private static Set<String> settings(Build build) throws IOException, ClassNotFoundException {
    URL[] modules = {
      build.module("settings").resolve("target/classes").toUri().toURL(),
      build.module("contract").resolve("target/classes").toUri().toURL()
    };
    try (URLClassLoader loader =
        new URLClassLoader(modules, ClassLoader.getPlatformClassLoader())) {
      Set<String> settings = new TreeSet<>();
      describe("belfry", loader.loadClass("dev.belfry.settings.Settings"), settings);
      return settings;
    }
  }

  /** One value will do for a list, so a list counts as its items. */
  private static void describe(String name, Type type, Set<String> settings) {
    if (name.endsWith(".sandbox.sandbox")) {
      // The sandbox has the shape of the section that holds it.
      return;
    }
    if (type instanceof ParameterizedType collection) {
      Type[] arguments = collection.getActualTypeArguments();
      describe(
          arguments.length == 2 ? name + ".*" : name, arguments[arguments.length - 1], settings);
    } else if (type instanceof Class<?> section && section.isRecord()) {
      for (RecordComponent part : section.getRecordComponents()) {
        describe(name + "." + part.getName(), part.getGenericType(), settings);
      }
    } else if (type instanceof Class<?> choice && choice.isEnum()) {
      Stream.of(choice.getFields()).forEach(value -> settings.add(name + ": " + value.getName()));
    } else {
      settings.add(
          name + ": " + MethodType.methodType((Class<?>) type).wrap().returnType().getSimpleName());
    }
  }

  private static List<String> flags(Build build, String command) {
    Cli.Result help = Cli.in(build.home()).call(command, "--help");
    assertThat(help.exit()).as(help.toString()).isZero();
    return Pattern.compile("--[a-z-]+[a-z]")
        .matcher(help.out())
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
