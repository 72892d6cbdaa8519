package dev.monro;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.monro.settings.RegistryEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> ORDER =
      List.of(
          "random",
          "math",
          "stats",
          "settings",
          "model",
          "method",
          "lanes",
          "optimize",
          "control",
          "evaluate",
          "storage",
          "input",
          "host",
          "catalog",
          "roster",
          "network",
          "result",
          "experiment",
          "job",
          "lookup",
          "spark",
          "report",
          "api",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPackages("dev.monro")
          .that(
              DescribedPredicate.describe(
                  "are the product's",
                  type ->
                      Files.exists(
                          Path.of(
                              "src/main/java",
                              type.getName().replaceFirst("\\$.*", "").replace('.', '/')
                                  + ".java"))));

  private static String layer(String packageName) {
    return packageName.split("\\.", -1)[2];
  }

  @Test
  void eachPackageImportsOnlyThoseBeforeIt() {
    assertThat(CLASSES)
        .isNotEmpty()
        .allSatisfy(
            type -> {
              int own = ORDER.indexOf(layer(type.getPackageName()));
              assertThat(own).as(type.getName()).isNotNegative();
              assertThat(type.getDirectDependenciesFromSelf())
                  .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("dev.monro."))
                  .allMatch(
                      use -> ORDER.indexOf(layer(use.getTargetClass().getPackageName())) <= own);
            });
  }

  @Test
  void packagesFormNoCycle() {
    SlicesRuleDefinition.slices()
        .matching("dev.monro.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  /**
   * A sealed type must name its subtypes, so it counts as one with them; and a search may read the
   * settings that started it.
   */
  @Test
  void classesFormNoCycle() {
    SlicesRuleDefinition.slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("dev.monro.")
                    ? SliceIdentifier.of(family(type.reflect()).getName())
                    : SliceIdentifier.ignore();
              }

              @Override
              public String getDescription() {
                return "top-level classes";
              }
            })
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            DescribedPredicate.<JavaClass>describe(
                "settings",
                type ->
                    type.getPackageName().startsWith("dev.monro.")
                        && type.reflect().getNestHost().isAnnotationPresent(RegistryEntry.class)))
        .check(CLASSES);
  }

  /** Returns the top-level class around a type, or the sealed type that permits that class. */
  private static Class<?> family(Class<?> type) {
    Class<?> top = type.getNestHost();
    return Stream.concat(Stream.ofNullable(top.getSuperclass()), Stream.of(top.getInterfaces()))
        .filter(parent -> parent.isSealed() && parent.getName().startsWith("dev.monro."))
        .findFirst()
        .<Class<?>>map(ArchitectureTest::family)
        .orElse(top);
  }

  @Test
  void onlyTheSparkPackageAndTheApiImportSpark() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackages("dev.monro.spark..", "dev.monro.api")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(CLASSES);
  }

  @Test
  void methodsNeverSeeTheExactObjective() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("dev.monro.optimize..")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("ExactObjective")
        .check(CLASSES);
  }
}
