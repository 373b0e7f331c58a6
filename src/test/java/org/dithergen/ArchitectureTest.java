package org.dithergen;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dithergen.hdl.Shape;
import org.dithergen.testing.Pinned;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dithergen");

  /**
   * Each package may use only those in its own layer and before it. A layer has several where
   * released classes stay in their package, in front of work that has moved.
   */
  private static final List<List<String>> LAYERS =
      Stream.of(
              "support",
              "hdl",
              "verilog",
              "sim tools sim.driver sim.builtin sim.icarus sim.verilator",
              "spec number rounding random expr",
              "signal",
              "text",
              "data",
              "data.tensor",
              "data.media",
              "model",
              "blocks.common",
              "blocks.random",
              "blocks.stream",
              "blocks.rounding",
              "blocks.numeric",
              "blocks.array",
              "blocks.signal",
              "blocks.filter",
              "blocks.top",
              "blocks",
              "catalog.contract",
              "catalog.stream",
              "catalog.rounding",
              "catalog.floating",
              "catalog.array",
              "catalog.signal",
              "catalog.filter",
              "catalog.baseline",
              "catalog",
              "verify",
              "run",
              "quantize",
              "datasheet",
              "software",
              "pack",
              "project",
              "synth.energy",
              "synth",
              "prove",
              "ip",
              "study",
              "paper",
              "cli")
          .map(layer -> List.of(layer.split(" ")))
          .toList();

  private static final List<String> ORDER = LAYERS.stream().flatMap(List::stream).toList();

  private static void forbid(String from, List<String> targets, Class<?>... allowed) {
    noClasses()
        .that()
        .resideInAPackage("org.dithergen." + from)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(
                    targets.stream().map(name -> "org.dithergen." + name).toArray(String[]::new))
                .and(DescribedPredicate.not(JavaClass.Predicates.belongToAnyOf(allowed))))
        .check(MAIN);
  }

  @Test
  void everyPackageHasItsPlaceInTheOrder() {
    assertThat(MAIN.stream().map(type -> type.getPackageName()).distinct())
        .filteredOn(name -> !name.equals("org.dithergen"))
        .containsExactlyInAnyOrderElementsOf(
            ORDER.stream().map(name -> "org.dithergen." + name).toList());
  }

  @Test
  void importsPointUpTheList() {
    for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
      List<String> later = LAYERS.stream().skip(layer + 1L).flatMap(List::stream).toList();
      LAYERS.get(layer).forEach(name -> forbid(name, later));
    }
    // A file of codes has a width and a sign for each column, and knows no more of hardware.
    forbid("data", ORDER.subList(1, ORDER.indexOf("data")), Shape.class);
    forbid("tools", List.of("sim.*"));
    forbid("sim.icarus", List.of("sim.verilator", "sim.builtin"));
    forbid("sim.verilator", List.of("sim.icarus", "sim.builtin"));
    forbid("number", List.of("rounding", "random", "expr"));
    forbid("random", List.of("number", "rounding", "expr"));
  }

  @Test
  void modelAndHardwareShareNoLogic() {
    forbid("model", List.of("data", "hdl", "verilog", "sim..", "blocks.."));
    forbid("blocks..", List.of("model"));
  }

  /** A project that uses the library does not get the command line's dependencies. */
  @Test
  void theLibraryDoesNotUseTheTerminalsPackage() {
    forbid("model", List.of("text"));
    forbid("blocks..", List.of("text"));
  }

  /** A released line of this file may never change or go. */
  @Test
  void publicApiIsAsPinned() throws IOException {
    SortedSet<String> lines = new TreeSet<>();
    for (Class<?> type :
        MAIN.stream().map(found -> found.reflect()).filter(ArchitectureTest::isApi).toList()) {
      lines.add(type.getName() + ": " + type.toGenericString());
      Stream.of(type.getConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
          .<Member>flatMap(Stream::of)
          .filter(
              member ->
                  Modifier.isPublic(member.getModifiers())
                      && !member.isSynthetic()
                      && !((AnnotatedElement) member).isAnnotationPresent(Internal.class))
          .filter(
              member ->
                  !Set.of("equals", "hashCode", "toString", "values", "valueOf")
                      .contains(member.getName()))
          .forEach(
              member ->
                  lines.add(
                      type.getName()
                          + ": "
                          + (member instanceof Method method ? method.toGenericString() : member)));
    }
    Pinned.check(
        "public-api.txt",
        lines.stream()
            .map(
                line ->
                    line.replaceAll("\\b([a-z]+\\.)+(?=[A-Z]\\w*+(?![\\w$]*:))|public |sealed ", "")
                        + "\n")
            .collect(joining()));
  }

  private static boolean isApi(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }
}
