package org.dithergen.study;

import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.data.Range;
import org.dithergen.run.Engine;
import org.dithergen.run.NumberRun;
import org.dithergen.text.Spelling;

/**
 * A design with one lane as a study of signals sees it: numbers go in, and an error comes out for
 * each.
 */
record SignalDesign(Design design, Calculation block) {
  static SignalDesign of(Design design) {
    return new SignalDesign(design, design.calculation("a signal"));
  }

  /** N, the samples that share their draws. */
  int length() {
    return block.samplesPerTrial();
  }

  /** Errors are counted in one fixed step, so that they add. */
  private double step() {
    return block.result().step(block.result().middle());
  }

  /** What a user's file may hold: finite samples whose results stay finite. */
  Range range() {
    Range samples = block.operands().get(0).format().accepted();
    double largest = block.result().greatest();
    boolean overflows =
        block.beats() == 1
            && block.result().held(samples.high()) > largest
            && block.operands().get(0).format().greatest() > largest;
    return overflows
        ? new Range(-largest, largest, "that is past the largest result; scale the data")
        : new Range(samples.low(), samples.high(), samples.mend());
  }

  /** A sample in the middle of the range that lies this share of a step above a result. */
  double sample(double fraction) {
    return block.result().middle() + fraction * step();
  }

  /** What errors are counted in. */
  String unit() {
    return step() == 1
        ? "steps²"
        : "steps², where a step is %s as at the number %s"
            .formatted(Spelling.number(step(), 4), Spelling.number(block.result().middle(), 4));
  }

  /** Plays numbers from a reset on. Errors are against the codes that those become. */
  void play(Engine engine, DoubleStream numbers, DoubleConsumer errors) {
    double step = step();
    NumberRun.play(
        design,
        engine,
        numbers.mapToObj(number -> new double[] {number}).iterator(),
        row ->
            errors.accept(
                (block.value(row.outputs(), 0) - block.exactValues(row.codes())[0]) / step));
  }
}
