package org.dithergen.catalog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verilog.FamilyTop;

/**
 * Designs of one block that differ in their sizes, under one top whose Verilog parameters pick
 * among them. Each has the family's name and seed.
 */
public final class Family {
  public static final int MOST_MEMBERS = 256;

  private final Settings given;
  private final List<Size> listed;
  private final Map<Member, Design> members = new LinkedHashMap<>();
  private final List<String> leftOut = new ArrayList<>();

  /** Whether some size has a list. */
  public static boolean isAskedFor(Settings settings) {
    return Stream.of(Size.values()).anyMatch(size -> size.isListed(settings));
  }

  /** Given what makes a design of one member's settings. */
  public Family(Block block, Settings settings, Function<Settings, Design> maker) {
    settings.values().keySet().forEach(block::parameter);
    given = settings;
    listed = Stream.of(Size.values()).filter(size -> size.isListed(settings)).toList();
    List<Settings> each = combinations();
    List<Design> drafts = each.stream().map(maker).toList();
    String name = settings.get(Parameters.NAME).orElseGet(() -> sharedName(drafts));
    OptionalLong seed =
        settings.asksForAutoSeed()
            ? OptionalLong.of(autoSeed(drafts.get(0), name))
            : OptionalLong.empty();
    for (Settings own : each) {
      Settings named = own.with(Parameters.NAME, name);
      Design design =
          maker.apply(seed.isPresent() ? named.with(Parameters.SEED, seed.getAsLong()) : named);
      members.put(memberOf(design), design);
    }
  }

  /**
   * Those that would keep more bits than they are given are left out, if each value has a member.
   */
  private List<Settings> combinations() {
    double count =
        listed.stream().mapToDouble(size -> size.in(given).size()).reduce(1, (a, b) -> a * b);
    requireFew(count > MOST_MEMBERS * 64.0);
    List<Settings> all = List.of(given);
    for (Size size : listed) {
      all =
          all.stream()
              .flatMap(
                  others ->
                      size.in(given).stream().map(value -> others.with(size.parameter, value)))
              .toList();
    }
    List<Settings> kept = all.stream().filter(Family::keepsNoMoreThanItGets).toList();
    boolean eachValueStays =
        listed.stream()
            .allMatch(
                size ->
                    kept.stream().flatMap(own -> size.in(own).stream()).distinct().count()
                        == size.in(given).size());
    if (eachValueStays) {
      all.stream()
          .filter(own -> !keepsNoMoreThanItGets(own))
          .map(own -> "W = " + Size.W.in(own).get(0) + " with K = " + Size.K.in(own).get(0))
          .distinct()
          .forEach(leftOut::add);
      all = kept;
    }
    requireFew(all.size() > MOST_MEMBERS);
    return all;
  }

  private static void requireFew(boolean tooMany) {
    if (tooMany) {
      throw new SpecException(
          "a family may have "
              + MOST_MEMBERS
              + " members; shorten the lists, or make two families");
    }
  }

  private static boolean keepsNoMoreThanItGets(Settings own) {
    return own.get(Parameters.BITS).orElse(0)
        <= own.get(Parameters.WIDTH).orElse(Integer.MAX_VALUE);
  }

  /** The parts that all the members' own names have. */
  private static String sharedName(List<Design> drafts) {
    List<String> parts = new ArrayList<>(List.of(drafts.get(0).name().split("_")));
    drafts.forEach(design -> parts.retainAll(List.of(design.name().split("_"))));
    return String.join("_", parts);
  }

  /**
   * Of the parameters that were given, as a design spells them. The sizes play no part, nor do the
   * defaults that follow them, so a further member changes no other's results.
   */
  private long autoSeed(Design draft, String name) {
    Map<String, String> shared = new HashMap<>(draft.settings().values());
    shared.keySet().removeIf(key -> !given.values().containsKey(key) || Size.of(key).isPresent());
    shared.put(Parameters.SEED.name(), "auto");
    return AutoSeed.of(draft.block(), new Settings(shared, Map.of()).with(Parameters.NAME, name));
  }

  private Member memberOf(Design design) {
    Map<Size, Integer> sizes = new LinkedHashMap<>();
    Stream.concat(listed.stream(), Stream.of(Size.values()))
        .forEach(
            size ->
                design.settings().get(size.parameter).ifPresent(value -> sizes.put(size, value)));
    return new Member(sizes);
  }

  public String name() {
    return first().name();
  }

  /** The member that the top's defaults pick. */
  public Design first() {
    return members.values().iterator().next();
  }

  public Map<Member, Design> members() {
    return Collections.unmodifiableMap(members);
  }

  /** The sizes that were given as lists. */
  public List<Size> listed() {
    return listed;
  }

  /** The name of a member's own top module. */
  public String moduleName(Member member) {
    return name() + "_" + member.label();
  }

  /** A note on the combinations that are no members, if there are any. */
  public Optional<String> note() {
    return Optional.of(
            "note: the family has no member for "
                + StringUtils.abbreviate(String.join("; ", leftOut), 120))
        .filter(unused -> !leftOut.isEmpty());
  }

  /** How a command line asks for it. */
  public Invocation invocation() {
    Map<String, Optional<String>> sizes = new HashMap<>();
    for (Size size : Size.values()) {
      boolean varies =
          members.keySet().stream()
                  .map(member -> member.sizes().getOrDefault(size, 0))
                  .distinct()
                  .count()
              > 1;
      if (varies || listed.contains(size)) {
        sizes.put(
            size.parameter.name(),
            Optional.of(size).filter(listed::contains).map(own -> Size.list(own.in(given))));
      }
    }
    return first().invocation().replacing(sizes);
  }

  /** The top's file. It elaborates every member, and refuses those that no one top can hold. */
  public String top(String banner) {
    List<FamilyTop.Member> modules = new ArrayList<>();
    members.forEach(
        (member, design) -> {
          requireLikeTheFirst(member, design);
          modules.add(new FamilyTop.Member(member.label(), member.parameters(), module(member)));
        });
    return new FamilyTop(modules, first().reset())
        .write(
            name(),
            listed.stream().map(Size::name).collect(Collectors.toSet()),
            "A family of %s: %s. The parameters pick one of its members, and %s.md lists them."
                .formatted(first().block().name(), first().block().definition().summary(), name()),
            banner);
  }

  /** A member's hardware, under its own name. */
  public Module module(Member member) {
    Module module = requireNonNull(members.get(member)).module();
    module
        .nameProblem(moduleName(member))
        .ifPresent(
            problem -> {
              throw new SpecException(
                  "a member's name, " + Spelling.quoted(moduleName(member)) + ", " + problem);
            });
    return module.named(moduleName(member));
  }

  private void requireLikeTheFirst(Member member, Design design) {
    List<String> own = pins(design.module());
    for (String taken :
        Stream.concat(
                member.parameters().keySet().stream(),
                Stream.of(FamilyTop.INSTANCE, member.label()))
            .toList()) {
      if (own.contains(taken) || name().equals(taken)) {
        throw new SpecException(
            "a family's top needs the name '"
                + taken
                + "' for itself; rename the variable or the design");
      }
    }
    if (!own.equals(pins(first().module()))) {
      throw new SpecException(
          "the member with %s has other ports than the one with %s; generate it as a design of its own"
              .formatted(member, members.keySet().iterator().next()));
    }
  }

  private static List<String> pins(Module module) {
    return Stream.of(
            Stream.of(module.isClocked() ? "clk" : "", module.isResettable() ? "rst" : ""),
            module.parameters().keySet().stream(),
            module.ports().stream().map(Port::name))
        .flatMap(names -> names)
        .toList();
  }
}
