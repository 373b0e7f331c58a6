package org.dithergen.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dithergen.pack.Extra;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.study.FaultStudy;
import org.dithergen.synth.Target;
import org.dithergen.text.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The commands, as picocli reads them. */
@Command(
    name = "dithergen",
    description = "Generates Verilog for rounding and low-precision arithmetic, and checks it.",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Examples:",
      "  dithergen list                       # the blocks, by use",
      "  dithergen generate rounder --help    # a command's options, and that block's parameters",
      "  dithergen generate rounder --width 16 --bits 4 --order nested -o ip/rounder",
      "  dithergen verify converter --from fp32 --to e4m3",
      "",
      "Exit status: 0 fine; 1 a check failed; 2 bad input; 3 an outside tool is missing or failed."
    })
final class Commands {
  private Commands() {}

  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line = commandLine(arguments.length == 0 ? "" : arguments[0]);
    laidOut(line).setOut(out).setErr(err).setExpandAtFiles(false);
    line.registerConverter(
        Simulator.class, text -> Spelling.parse(Simulator.class, "simulator", text));
    line.registerConverter(Engine.class, text -> Spelling.parse(Engine.class, "simulator", text));
    line.registerConverter(Target.class, text -> Spelling.parse(Target.class, "target", text));
    line.registerConverter(Extra.class, text -> Spelling.parse(Extra.class, "extra", text));
    line.registerConverter(
        FaultStudy.Site.class, text -> Spelling.parse(FaultStudy.Site.class, "site", text));
    line.setParameterExceptionHandler((failure, unused) -> Failures.report(failure, err));
    line.setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(failure, err));
    return line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
  }

  static CommandLine laidOut(CommandLine line) {
    return line.setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(24);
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
    commands.put("fusesoc", FuseSocCommand::new);
    commands.put("completion", CompletionCommand::new);
    CommandLine line = new CommandLine(new Commands());
    line.getCommandSpec().version(Main.version());
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            line.addSubcommand(name, command.get().commandLine());
          }
        });
    return line;
  }
}
