package org.dithergen.pack;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Invocation;
import org.dithergen.catalog.Member;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.software.SoftwareModel;
import org.dithergen.support.Words;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;
import org.dithergen.verilog.Verilog;

/**
 * What is to go into one folder: a design or a family, and any extras.
 *
 * @param design of a family, the member that its defaults pick
 */
public record PackageSpec(Design design, Optional<Family> family, Set<Extra> extras) {
  /** One design, with nothing more. */
  public static PackageSpec of(Design design) {
    return new PackageSpec(design, Optional.empty(), Set.of());
  }

  /** A family if a size has a list. The function makes each design. */
  public static PackageSpec of(Block block, Settings settings, Function<Settings, Design> maker) {
    if (!Family.isAskedFor(settings)) {
      return of(maker.apply(settings));
    }
    Family family = new Family(block, settings, maker);
    return new PackageSpec(family.first(), Optional.of(family), Set.of());
  }

  /** Refuses an extra that the block cannot have. */
  public PackageSpec with(Collection<Extra> wanted) {
    if (wanted.contains(Extra.C)) {
      SoftwareModel.require(design);
    }
    return new PackageSpec(design, family, Collections.unmodifiableSet(new TreeSet<>(wanted)));
  }

  /** Of the top module. */
  public String name() {
    return design.name();
  }

  public List<Design> designs() {
    return family.map(own -> List.copyOf(own.members().values())).orElse(List.of(design));
  }

  public Invocation invocation() {
    return family.map(Family::invocation).orElseGet(design::invocation);
  }

  /** What a user should know of the parameters with these names, which they gave. */
  public List<String> notes(Set<String> given) {
    List<String> notes = new ArrayList<>(design.invocation().notesOnIdle(given));
    designs().forEach(each -> notes.retainAll(each.invocation().notesOnIdle(given)));
    family.flatMap(Family::note).ifPresent(notes::add);
    return notes;
  }

  /** Each file of the Verilog by its name, children first, with this comment at its head. */
  public Map<String, String> verilog(String banner) {
    if (family.isEmpty()) {
      return Verilog.emit(design.module(), design.reset(), banner);
    }
    String top = family.get().top(banner);
    Map<String, String> files = new LinkedHashMap<>();
    family
        .get()
        .members()
        .keySet()
        .forEach(
            member ->
                files.putAll(Verilog.emit(family.get().module(member), design.reset(), banner)));
    files.put(name() + ".v", top);
    return files;
  }

  /** The files of the extras by their paths. Each member of a family has a model of its own. */
  Map<String, String> extraFiles(String banner) {
    Map<String, String> files = new LinkedHashMap<>();
    for (Extra extra : extras) {
      files.putAll(
          switch (extra) {
            case C -> models(banner);
            case VHDL -> Map.of("vhdl/" + name() + "_pkg.vhd", VhdlPackage.of(this, banner));
          });
    }
    return files;
  }

  private Map<String, String> models(String banner) {
    Map<String, String> files = new LinkedHashMap<>();
    family
        .map(
            own ->
                own.members().entrySet().stream()
                    .map(
                        member ->
                            member
                                .getValue()
                                .with(Parameters.NAME, own.moduleName(member.getKey()))))
        .orElseGet(() -> Stream.of(design))
        .forEach(each -> files.putAll(SoftwareModel.files(each, banner, name() + ".f")));
    return files;
  }

  /** As a command line asks for the extras; empty for none. */
  String extraArguments() {
    return extras.isEmpty()
        ? ""
        : extras.stream().map(Words::of).collect(joining(",", " --with ", ""));
  }

  /** The design, or each member as the family's top gives it. */
  public List<UnderTest> underTest() {
    if (family.isEmpty()) {
      return List.of(DesignUnderTest.of(design));
    }
    Map<Member, DesignUnderTest> members = new LinkedHashMap<>();
    family.get().members().forEach((member, own) -> members.put(member, DesignUnderTest.of(own)));
    return FamilyManifest.within(members, verilog(""), true);
  }

  /** Whether these are its designs, whatever defaults either has spelt out. */
  public boolean isHeldBy(List<UnderTest> opened) {
    return opened.size() == designs().size()
        && IntStream.range(0, opened.size())
            .allMatch(
                index ->
                    opened.get(index) instanceof DesignUnderTest dut
                        && dut.member().isPresent() == family.isPresent()
                        && dut.design().block().equals(design.block())
                        && BlockManifest.parameters(dut.design())
                            .equals(BlockManifest.parameters(designs().get(index))));
  }
}
