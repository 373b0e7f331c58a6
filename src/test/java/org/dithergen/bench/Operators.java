package org.dithergen.bench;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dithergen.blocks.Circuit;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.Module;
import org.dithergen.ip.Fpga;
import org.dithergen.ip.IpCore;
import org.dithergen.run.Engine;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The tables of docs/results: each operator's error and size, and what pipelining gains. */
public final class Operators {
  private static final int RUNS = 50_000;
  private static final List<String> FORMS =
      List.of("min(@+#, 1)", "max(@-#, 0)", "min(@, #)", "max(@, #)", "abs(@-#)", "@/#", "sqrt(@)");

  private Operators() {}

  public static void main(String[] arguments) {
    Progress progress = new Progress(new PrintWriter(System.err), false);
    Table errors =
        new Table()
            .row(
                "operator",
                "`systematic`",
                "whole pulses",
                "on results",
                "`deterministic`",
                "`dither`",
                "`stochastic`",
                "slope",
                "slope on results");
    progress.map("errors", FORMS, 2, Operators::errors).forEach(errors::row);
    Table sizes =
        new Table()
            .row(
                "operator",
                "mean error",
                "stated bias",
                "kernel: cells",
                "MHz",
                "circuit: cells",
                "MHz");
    progress.map("sizes", FORMS, 2, Operators::sizes).forEach(sizes::row);
    Table depths =
        new Table().row("levels", "cells", "MHz", "pipelined: cells", "MHz", "more cycles");
    progress.map("depths", List.of(1, 2, 4, 8, 16), 2, Operators::depth).forEach(depths::row);
    Stream.of(errors, sizes, depths).forEach(table -> System.out.println(table.markdown()));
  }

  private static String plain(String form) {
    return form.replace("@", "a").replace("#", "b");
  }

  private static ErrorTally measured(String expression, String options) {
    return Designs.errors(
        Designs.circuit(expression, options), Engine.VERILATOR, RUNS, expression.equals("a/b"));
  }

  private static List<String> errors(String form) {
    BinaryOperator<String> rms =
        (expression, options) ->
            Spelling.number(Math.sqrt(measured(expression, "length=256 " + options).mse()), 2);
    List<String> row =
        new ArrayList<>(
            List.of(
                "`" + plain(form) + "`",
                rms.apply(plain(form), "scheme=systematic width=16"),
                rms.apply(plain(form), "scheme=systematic width=8"),
                rms.apply(nested(form), "scheme=systematic width=16")));
    Stream.of("deterministic", "dither", "stochastic")
        .forEach(scheme -> row.add(rms.apply(plain(form), "width=16 scheme=" + scheme)));
    row.addAll(List.of(slope(plain(form)), slope(nested(form))));
    return row;
  }

  private static String nested(String form) {
    return form.replace("@", "max(a, b*c)").replace("#", "avg(abs(a-d), c)");
  }

  private static String slope(String expression) {
    SimpleRegression fit = new SimpleRegression();
    for (int length = 32; length <= 2048; length *= 4) {
      fit.addData(
          Math.log(length),
          Math.log(
              Math.sqrt(
                      Designs.errors(
                              Designs.circuit(
                                  expression, "scheme=systematic width=20 length=" + length),
                              Engine.MODEL,
                              RUNS,
                              false)
                          .mse())
                  / length));
    }
    return String.format(Locale.ROOT, "%.2f", fit.getSlope());
  }

  private static List<String> sizes(String form) {
    Design design = Designs.circuit(plain(form), "scheme=systematic width=8 length=256");
    Design fine = design.with(Parameters.WIDTH, 16);
    Module kernel =
        design.module().netlist().cells().stream()
            .filter(cell -> cell.label().name().endsWith("_kernel"))
            .findFirst()
            .orElseThrow()
            .module();
    List<String> row =
        new ArrayList<>(
            List.of(
                "`" + plain(form) + "`",
                String.format(
                    Locale.ROOT,
                    "%.2f",
                    measured(plain(form), "length=256 scheme=systematic width=16").bias()),
                Spelling.number(fine.bounds().orElseThrow().bias(), 3)));
    Stream.of(kernel, design.module()).forEach(module -> row.addAll(placed(module)));
    return row;
  }

  /** Products, sums and minima in turn, each of a variable and all that is below. */
  private static List<String> depth(int levels) {
    String expression = "a";
    for (int level = 0; level < levels; level++) {
      expression =
          List.of("(%s)*b", "min(%s + c, 1)", "min(1 - %s, a)")
              .get(level % 3)
              .formatted(expression);
    }
    Circuit circuit = new Circuit(StreamSpec.of(Scheme.SYSTEMATIC, 8, 256), expression);
    List<String> row = new ArrayList<>(List.of(String.valueOf(levels)));
    Stream.of(circuit, circuit.pipelined()).forEach(each -> row.addAll(placed(each.build())));
    row.add(String.valueOf(circuit.pipelined().interval() - circuit.interval()));
    return row;
  }

  static List<String> placed(Module module) {
    org.dithergen.ip.Area area = IpCore.of(module).synthesize(Fpga.ICE40);
    return List.of(
        String.valueOf((int) area.size()), Spelling.number(area.megahertz().orElse(Double.NaN), 3));
  }
}
