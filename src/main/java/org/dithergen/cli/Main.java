package org.dithergen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.dithergen.catalog.Catalog;
import org.dithergen.flow.Target;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.support.Digest;
import org.dithergen.support.Version;
import org.dithergen.text.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. */
@Command(
    name = "dithergen",
    description =
        "Generates dither-computing circuits as Verilog, and checks them against a golden model.",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Examples:",
      "  dithergen verify multiplier --width 12 -N 256",
      "  dithergen generate rounder --width 16 --bits 4 -o ip/rounder",
      "  dithergen verify --help",
      "",
      "Exit status: 0 fine; 1 a check failed; 2 bad input; 3 an outside tool is missing or failed."
    })
public final class Main {
  static final int FINE = 0;
  static final int DISAGREEMENT = 1;
  static final int BAD_INPUT = 2;
  static final int TOOL_FAILED = 3;

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    if (arguments.length > 0 && !arguments[0].startsWith("-")) {
      // The catalogue and the hash take as long to load as picocli does, so they load beside it.
      Thread loader = new Thread(() -> Digest.of(Catalog.blocks().get(0).defaults().toString()));
      loader.setDaemon(true);
      loader.start();
    }
    PrintWriter out =
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(new Stdout(), UTF_8)));
    System.exit(
        run(out, new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true), arguments));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    boolean onlyVersion = arguments.length == 1 && Set.of("-V", "--version").contains(arguments[0]);
    CommandLine line =
        onlyVersion ? withoutCommands() : commandLine(arguments.length == 0 ? "" : arguments[0]);
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(24);
    line.registerConverter(
        Simulator.class, text -> Spelling.parse(Simulator.class, "simulator", text));
    line.registerConverter(Engine.class, text -> Spelling.parse(Engine.class, "simulator", text));
    line.registerConverter(Target.class, text -> Spelling.parse(Target.class, "target", text));
    line.setParameterExceptionHandler((failure, unused) -> Failures.report(failure, err));
    line.setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(failure, err));
    int status;
    try {
      status = line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
    } catch (OutOfMemoryError e) {
      status = Failures.report(e, err);
    }
    if (out.checkError() && status == FINE) {
      status =
          Failures.report(
              new IOException("the results could not be written to stdout; check the disk"), err);
    }
    err.flush();
    return status;
  }

  /** With only the wanted command, if it is one, since setting up the others takes time. */
  static CommandLine commandLine(String wanted) {
    Map<String, Supplier<Action>> commands = new LinkedHashMap<>();
    commands.put("list", ListCommand::new);
    commands.put("generate", GenerateCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("run", RunCommand::new);
    commands.put("quantize", QuantizeCommand::new);
    commands.put("synth", SynthCommand::new);
    commands.put("prove", ProveCommand::new);
    commands.put("characterize", CharacterizeCommand::new);
    commands.put("reproduce", ReproduceCommand::new);
    commands.put("regress", RegressCommand::new);
    commands.put("completion", CompletionCommand::new);
    CommandLine line = withoutCommands();
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            line.addSubcommand(name, command.get().commandLine());
          }
        });
    return line;
  }

  private static CommandLine withoutCommands() {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("dithergen " + Version.number());
    return line;
  }
}
