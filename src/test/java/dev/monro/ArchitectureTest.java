package dev.monro;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
          "optimize",
          "control",
          "evaluate",
          "storage",
          "input",
          "host",
          "catalog",
          "roster",
          "result",
          "experiment",
          "job",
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
