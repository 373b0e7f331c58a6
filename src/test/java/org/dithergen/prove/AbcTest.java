package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.dithergen.sim.ToolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AbcTest {
  /** Such a refusal would otherwise pass for a search that found nothing. */
  @ParameterizedTest
  @ValueSource(strings = {"cone -Z", "no_such_command", "read missing.aig"})
  void aCommandThatAbcRefusesIsAnError(String command, @TempDir Path folder) {
    assertThatThrownBy(() -> Abc.run(folder, command, Duration.ofMinutes(1)))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining("refused a command");
  }

  @Test
  void aStartUpFileIsNotRead(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("abc.rc"), "no_such_command\n");
    assertThat(Abc.run(folder, "echo quiet", Duration.ofMinutes(1))).contains("quiet");
  }
}
