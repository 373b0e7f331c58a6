package org.dithergen.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Names temporary files after the process that owns them, so that a later run can remove those of
 * one that was killed.
 */
final class Leftovers {
  /**
   * The machine, the process and a random number; or, as release 1.1.0 named its drafts, only the
   * last.
   */
  private static final Pattern OWN =
      Pattern.compile(
          "\\.?dithergen-(\\p{XDigit}{8})-(\\d{1,18})-\\d+\\.tmp|\\.dithergen-\\p{XDigit}{10,16}\\.tmp");

  /** A process on another machine cannot be asked whether it lives, so its files get this long. */
  private static final Duration PATIENCE = Duration.ofDays(7);

  private static final Optional<String> MACHINE = machine();
  private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();

  private Leftovers() {}

  /** A new path in a folder, which is cleared of leftovers the first time. */
  static Path name(Path folder, boolean hidden) {
    if (SWEPT.add(folder)) {
      sweep(folder);
    }
    return folder.resolve(
        (hidden ? "." : "")
            + "dithergen-"
            + MACHINE.orElse("00000000")
            + "-"
            + ProcessHandle.current().pid()
            + "-"
            + (new SplittableRandom().nextLong() >>> 1)
            + ".tmp");
  }

  private static void sweep(Path folder) {
    for (String name : ArrayUtils.nullToEmpty(folder.toFile().list())) {
      Matcher own = OWN.matcher(name);
      if (own.matches()) {
        Path file = folder.resolve(name);
        boolean abandoned =
            MACHINE.filter(ours -> ours.equals(own.group(1))).isPresent()
                ? ProcessHandle.of(Long.parseLong(own.group(2))).isEmpty()
                : file.toFile().lastModified() < System.currentTimeMillis() - PATIENCE.toMillis();
        if (abandoned) {
          Cleanup.delete(file);
        }
      }
    }
  }

  /**
   * What all processes that can see each other's numbers share: on Linux, the boot and the
   * container.
   */
  private static Optional<String> machine() {
    try {
      String names =
          Files.readAllLines(Path.of("/proc/sys/kernel/random/boot_id")).toString()
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
      return Optional.of(HexFormat.of().toHexDigits(names.hashCode()));
    } catch (IOException otherSystem) {
      return Optional.empty();
    }
  }
}
