package org.dithergen.project;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Digest;
import org.dithergen.text.Spelling;

/**
 * One of several shares of a suite, numbered from 1. A case's share follows from its own parameters
 * alone, so it does not move when the suite is edited or lies in another folder.
 */
public record SuiteShard(int number, int count) {
  public static SuiteShard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
    SuiteShard shard =
        parts.matches()
            ? new SuiteShard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : new SuiteShard(0, 0);
    if (shard.number < 1 || shard.number > shard.count) {
      throw new SpecException(
          "--shard must be K/M with K in 1..M, such as 2/4; not " + Spelling.quoted(text));
    }
    return shard;
  }

  public boolean holds(Case item) {
    String key = item.origin().key() + Case.options(item.simulator(), item.seed(), item.count());
    return Long.parseLong(Digest.of(key).substring(0, 15), 16) % count == number - 1;
  }
}
