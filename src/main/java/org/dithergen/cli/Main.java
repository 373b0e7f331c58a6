package org.dithergen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Set;
import org.dithergen.sim.MismatchError;
import org.dithergen.support.Version;

/** The command line. */
public final class Main {
  static final int FINE = 0;
  static final int DISAGREEMENT = 1;
  static final int BAD_INPUT = 2;
  static final int TOOL_FAILED = 3;

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    // picocli would look these up by reflection, and no option has such a type.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");

    PrintWriter out =
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(new Stdout(), UTF_8)));
    System.exit(
        run(out, new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true), arguments));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    int status = FINE;
    if (arguments.length == 1 && Set.of("-V", "--version").contains(arguments[0])) {
      out.println(version());
    } else {
      try {
        status = Commands.execute(out, err, arguments);
      } catch (OutOfMemoryError | MismatchError e) {
        status = Failures.report(e, err);
      }
    }
    if (out.checkError() && status == FINE) {
      status =
          Failures.report(
              new IOException("the results could not be written to stdout; check the disk"), err);
    }
    err.flush();
    return status;
  }

  static String version() {
    return "dithergen " + Version.number();
  }
}
