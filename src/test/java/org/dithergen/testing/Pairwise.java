package org.dithergen.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A few of the lines that {@link Designs#expand} gives, among which every two choices of a pattern
 * meet.
 */
public final class Pairwise {
  private static final Pattern CHOICES = Pattern.compile("\\{([^{}]*)}");

  private Pairwise() {}

  /** The patterns' choices must not be nested. */
  public static Stream<String> of(String... patterns) {
    return Stream.of(patterns).flatMap(Pairwise::cover);
  }

  /** Fewer lines still, in which every choice occurs. */
  public static Stream<String> eachOnce(String... patterns) {
    return Stream.of(patterns).flatMap(Pairwise::inStep);
  }

  /** Line k has choice k of each group, and a short group starts again. */
  private static Stream<String> inStep(String pattern) {
    int most =
        CHOICES.matcher(pattern).results().mapToInt(group -> choices(group).length).max().orElse(1);
    return IntStream.range(0, most)
        .mapToObj(
            line ->
                CHOICES
                    .matcher(pattern)
                    .replaceAll(
                        group ->
                            Matcher.quoteReplacement(
                                choices(group)[line % choices(group).length])));
  }

  private static String[] choices(MatchResult group) {
    return group.group(1).split(",", -1);
  }

  /** Takes, again and again, the combination with the most pairs that have not met yet. */
  private static Stream<String> cover(String pattern) {
    List<List<String>> combinations = List.of(List.of());
    for (MatchResult group : CHOICES.matcher(pattern).results().toList()) {
      combinations =
          combinations.stream()
              .flatMap(
                  start ->
                      Stream.of(choices(group))
                          .map(pick -> Stream.concat(start.stream(), Stream.of(pick)).toList()))
              .toList();
    }
    Map<List<String>, Set<List<Object>>> unmet = new LinkedHashMap<>();
    combinations.forEach(picks -> unmet.put(picks, pairs(picks)));
    List<String> lines = new ArrayList<>();
    do {
      List<String> best =
          Collections.max(
                  unmet.entrySet(), Comparator.comparingInt(entry -> entry.getValue().size()))
              .getKey();
      Iterator<String> picks = best.iterator();
      lines.add(
          CHOICES.matcher(pattern).replaceAll(group -> Matcher.quoteReplacement(picks.next())));
      Set<List<Object>> met = unmet.remove(best);
      unmet.values().forEach(own -> own.removeAll(met));
      unmet.values().removeIf(Set::isEmpty);
    } while (!unmet.isEmpty());
    return lines.stream();
  }

  /** Each choice is paired with itself too, for a pattern that has only one. */
  private static Set<List<Object>> pairs(List<String> picks) {
    Set<List<Object>> pairs = new HashSet<>();
    for (int first = 0; first < picks.size(); first++) {
      for (int second = first; second < picks.size(); second++) {
        pairs.add(List.of(first, picks.get(first), second, picks.get(second)));
      }
    }
    return pairs;
  }
}
