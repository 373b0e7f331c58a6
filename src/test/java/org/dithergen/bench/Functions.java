package org.dithergen.bench;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.run.Engine;
import org.dithergen.spec.Scheme;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The tables of docs/results: each function's error and size, and what pipelining gains. */
public final class Functions {
  private static final String USUAL = " scheme=systematic length=256";
  private static final int RUNS = 20_000;

  private Functions() {}

  public static void main(String[] arguments) {
    Progress progress = new Progress(new PrintWriter(System.err), false);
    String steep = "of=tanh(4x) domain=-1,1 range=-1,1";
    Table curves =
        new Table()
            .row(
                "function",
                "segments",
                "fit",
                "total",
                "total, in pulses",
                "`dither`",
                "`stochastic`",
                "cells",
                "MHz");
    progress
        .map(
            "functions",
            List.of(
                "of=exp(-x) degree=3",
                "of=tanh(x) degree=3",
                "of=x^0.45 degree=6",
                steep + " degree=7",
                steep,
                "activation=relu",
                "activation=sigmoid",
                "activation=gelu",
                "activation=gamma"),
            2,
            Functions::curve)
        .forEach(curves::row);
    Table depths = new Table().row("degree", "cells", "MHz", "pipelined: cells", "MHz");
    progress.map("degrees", List.of(1, 3, 6, 9), 2, Functions::depth).forEach(depths::row);
    Stream.of(curves, depths).forEach(table -> System.out.println(table.markdown()));
  }

  private static List<String> curve(String line) {
    Design design = Designs.of("function width=16 " + line + USUAL);
    ToDoubleFunction<Design> pulses =
        each -> Math.sqrt(Designs.errors(each, Engine.VERILATOR, RUNS, false).mse());
    double total = pulses.applyAsDouble(design);
    List<String> row =
        new ArrayList<>(
            List.of(
                "`" + line.replaceAll("(\\S+)=", "--$1 ") + "`",
                design.settings().values().get("segments"),
                Spelling.number(Run.figure(design.notes(), "the fit, RMS . (\\S+)"), 2),
                Spelling.number(total * design.calculation("a table").result().step(0), 2),
                Spelling.number(total, 2)));
    Stream.of(Scheme.DITHER, Scheme.STOCHASTIC)
        .forEach(
            scheme ->
                row.add(
                    Spelling.number(
                        pulses.applyAsDouble(design.with(Parameters.SCHEME, scheme)), 2)));
    row.addAll(Operators.placed(design.with(Parameters.WIDTH, 8).module()));
    return row;
  }

  private static List<String> depth(int degree) {
    Design design = Designs.of("function of=exp(-x) width=8 degree=" + degree + USUAL);
    List<String> row = new ArrayList<>(List.of(String.valueOf(degree)));
    Stream.of(false, true)
        .forEach(
            pipelined ->
                row.addAll(
                    Operators.placed(design.with(Parameters.PIPELINED, pipelined).module())));
    return row;
  }
}
