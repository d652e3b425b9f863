package dev.belfry.system.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The rules that keep each service deployable alone. */
class ArchitectureTest {
  /** Each service's module, and the name of both its package and its schema. */
  private static final Map<String, String> SERVICES =
      Map.of(
          "gateway-service", "gateway",
          "token-service", "token",
          "preference-service", "preference",
          "avatar-cache-service", "avatar",
          "dispatch-service", "dispatch");

  private static final List<String> SERVICE_MODULES = SERVICES.keySet().stream().sorted().toList();
  private static final String TRANSACTIONAL = "jakarta.transaction.Transactional";
  private static final Path ROOT = Path.of("../..");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths(
              Stream.concat(
                      Stream.of("contract", "settings", "pipeline", "service-kit")
                          .map(name -> "libraries/" + name),
                      SERVICE_MODULES.stream())
                  .map(module -> ROOT.resolve(module).resolve("target/classes"))
                  .toList());

  @ParameterizedTest
  @FieldSource("SERVICE_MODULES")
  void nothingElseImportsAService(String module) {
    String own = "dev.belfry." + SERVICES.get(module) + "..";
    assertThat(PRODUCT.stream().map(type -> type.getPackageName()))
        .anyMatch(name -> name.startsWith("dev.belfry." + SERVICES.get(module)));
    noClasses()
        .that()
        .resideOutsideOfPackage(own)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(own)
        .check(PRODUCT);
  }

  @ParameterizedTest
  @FieldSource("SERVICE_MODULES")
  void aServiceNamesItsOwnSchemaAndNoOther(String module) throws IOException {
    Pattern table =
        Pattern.compile(
            "\\b(?:FROM|JOIN|INTO|UPDATE|USING|TABLE)\\s+(%s)\\."
                .formatted(String.join("|", SERVICES.values())));
    Set<String> schemas = new HashSet<>();
    try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main"))) {
      for (Path file : files.filter(each -> each.toString().matches(".*\\.(java|sql)")).toList()) {
        table
            .matcher(Files.readString(file))
            .results()
            .forEach(match -> schemas.add(match.group(1)));
      }
    }
    assertThat(schemas).containsExactly(SERVICES.get(module));
  }

  @Test
  void anEntityNamesItsServicesSchema() {
    assertThat(PRODUCT.stream().filter(type -> type.isAnnotatedWith("jakarta.persistence.Entity")))
        .isNotEmpty()
        .allSatisfy(
            entity ->
                assertThat(entity.getPackageName())
                    .startsWith("dev.belfry." + schemaOf(entity) + "."));
  }

  /** Database cannot commit inside JTA, and does not see what entities have yet to write. */
  @Test
  void transactionalCodeLeavesThePoolToHibernate() {
    assertThat(PRODUCT.stream().filter(ArchitectureTest::isTransactional))
        .isNotEmpty()
        .allSatisfy(
            type ->
                assertThat(used(type))
                    .noneMatch(other -> other.getName().equals("dev.belfry.kit.sql.Database")));
  }

  @Test
  void stagesStayOutsideJta() {
    assertThat(PRODUCT.stream().filter(type -> type.getSimpleName().matches(".+Stages?")))
        .isNotEmpty()
        .allSatisfy(
            stage ->
                assertThat(Stream.concat(Stream.of(stage), used(stage)))
                    .noneMatch(
                        type ->
                            isTransactional(type) || type.getSimpleName().endsWith("Repository")));
  }

  private static Object schemaOf(JavaClass entity) {
    return entity.getAnnotationOfType("jakarta.persistence.Table").get("schema").orElse("");
  }

  private static boolean isTransactional(JavaClass type) {
    return type.isAnnotatedWith(TRANSACTIONAL)
        || type.getMethods().stream().anyMatch(method -> method.isAnnotatedWith(TRANSACTIONAL));
  }

  private static Stream<JavaClass> used(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream().map(use -> use.getTargetClass());
  }

  @Test
  void theContractNeedsNothingButJackson() {
    noClasses()
        .that()
        .resideInAPackage("dev.belfry.contract..")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "dev.belfry.contract..", "java..", "com.fasterxml.jackson..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void packagesAreNamedForFeatures() {
    noClasses()
        .should()
        .resideInAnyPackage("..dto..", "..impl..", "..util..", "..utils..", "..model..")
        .check(PRODUCT);
  }

  @Test
  void collaboratorsComeThroughConstructors() {
    noFields().should().beAnnotatedWith("jakarta.inject.Inject").check(PRODUCT);
  }

  @Test
  void timeComesFromAClockAndNobodySleeps() {
    noClasses()
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Thread.class, "sleep", long.class)
        .check(PRODUCT);
  }
}
