package org.dithergen.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AtomicFileTest {
  @TempDir private Path folder;

  private static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rw-------", "rwxrwxr-x", "r--r-----"})
  void aFileKeepsItsModeAndItsDraftIsNoMoreOpen(String mode) throws IOException {
    Path target = Files.writeString(folder.resolve("out"), "old");
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString(mode));
    try (AtomicFile file = new AtomicFile(target)) {
      assertThat(mode(file.draft())).endsWith(mode.substring(3));
      file.fill("new");
      file.commit();
    }
    assertThat(target).hasContent("new");
    assertThat(mode(target)).isEqualTo(mode);
  }

  /** The shell's limit on a file's size stands in for a full disk. */
  @Slow
  @ParameterizedTest
  @CsvSource({
    "quantize in.npy --scheme nearest -o out.npz, out.npz",
    "quantize in.npy --scheme nearest -o out.safetensors, out.safetensors",
    "quantize in.npy --scheme nearest -o out.csv, /",
    "generate rounder --name top -o ip, ip/"
  })
  void aFailedWriteNamesItsFile(String arguments, String name) throws IOException {
    Files.write(folder.resolve("in.npy"), TensorFiles.npy("<f4", false, "9000,", new byte[36_000]));
    ProcessBuilder command = Run.process(arguments).directory(folder.toFile());
    command.command().addAll(0, List.of("sh", "-c", "ulimit -f 2; exec \"$@\"", "sh"));
    Run run = Run.of(command);
    run.refused("it cannot be written (file too large)");
    assertThat(run.err()).startsWith("dithergen: " + name);
  }

  @Test
  void aLaterRunRemovesWhatADeadOneLeftAndNothingElse() throws IOException, InterruptedException {
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    String own = String.valueOf(Leftovers.name(folder, true).getFileName());
    String deads = own.replace("-" + ProcessHandle.current().pid() + "-", "-" + dead.pid() + "-");
    String elsewhere = ".dithergen-0123abcd-" + dead.pid() + "-";
    Path later = Files.createDirectory(folder.resolve("later"));
    Files.createDirectories(later.resolve(deads.substring(1)).resolve("scratch"));
    FileTime old = FileTime.from(Instant.now().minus(Duration.ofDays(8)));
    for (String name :
        List.of(
            own,
            elsewhere + "1.tmp",
            "dithergen-2024",
            ".dithergen-notes.tmp",
            ".dithergen-89abcdef01234567.tmp")) {
      Files.setLastModifiedTime(Files.createFile(later.resolve(name)), old);
    }
    Files.createFile(later.resolve(deads));
    Files.createFile(later.resolve(elsewhere + "2.tmp"));
    AtomicFile.write(later.resolve("out"), "");
    assertThat(later.toFile().list())
        .containsExactlyInAnyOrder(
            "out", own, elsewhere + "2.tmp", "dithergen-2024", ".dithergen-notes.tmp");
  }

  @Test
  void aLinkToAFileThatIsYetToBeStaysALink() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("store/result"));
    AtomicFile.write(link, "new");
    assertThat(link).isSymbolicLink();
    assertThat(folder.resolve("store/result")).hasContent("new");
  }
}
