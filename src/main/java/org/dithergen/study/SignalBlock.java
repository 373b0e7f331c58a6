package org.dithergen.study;

import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.data.Range;
import org.dithergen.run.Engine;
import org.dithergen.run.FloatStream;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/** A design as a study of signals sees it: numbers go in, and an error comes out for each. */
sealed interface SignalBlock {
  /** N, the samples that share their draws. */
  int length();

  /** What a user's file may hold. */
  Range range();

  /** A sample in the middle of the range that lies this share of a step above a result. */
  double sample(double fraction);

  /** What errors are counted in. */
  String unit();

  /** Plays numbers from a reset on. Errors are against the codes that those become. */
  void play(Engine engine, DoubleStream numbers, DoubleConsumer errors);

  /** For a design with one lane. */
  static SignalBlock of(Design design) {
    return design
        .behaviour()
        .asConversion()
        .<SignalBlock>map(block -> new Floating(design, block))
        .orElseGet(() -> new Fixed(design, design.calculation("a signal")));
  }

  /** A rounder. */
  record Fixed(Design design, Calculation block) implements SignalBlock {
    private NumberFormat format() {
      return block.operands().get(0).format();
    }

    @Override
    public int length() {
      return block.drawGroups().length();
    }

    @Override
    public Range range() {
      return new Range(
          format().least(), format().top(), "scale the data, or change --bits or --signed");
    }

    @Override
    public double sample(double fraction) {
      return Math.floor((block.result().least() + block.result().greatest()) / 2) + fraction;
    }

    @Override
    public String unit() {
      return "steps²";
    }

    @Override
    public void play(Engine engine, DoubleStream numbers, DoubleConsumer errors) {
      NumberFormat format = format();
      Behaviour.Results add = (result, exact) -> errors.accept(result - exact);
      engine.play(
          design,
          numbers
              .mapToObj(number -> block.operation(new long[] {format.encode(number)}, true))
              .iterator(),
          (operation, outputs, model) -> model.compare(operation, outputs, add));
    }
  }

  /** A floating-point block. Its errors are real numbers over one fixed step, so that they add. */
  record Floating(Design design, Conversion block) implements SignalBlock {
    private double step() {
      return block.spec().to().step(1);
    }

    @Override
    public int length() {
      return block.plan().decision().length();
    }

    @Override
    public Range range() {
      FloatFormat to = block.spec().to();
      return block.mx().isPresent() || to.largest() >= block.spec().from().largest()
          ? FloatStream.range(block.spec().from(), false)
          : new Range(-to.largest(), to.largest(), "that is past " + to + "; scale the data");
    }

    @Override
    public double sample(double fraction) {
      return 1 + fraction * step();
    }

    @Override
    public String unit() {
      return "steps², where a step is " + Spelling.number(step(), 4) + " as at the number 1";
    }

    @Override
    public void play(Engine engine, DoubleStream numbers, DoubleConsumer errors) {
      FloatStream.play(
          design,
          engine,
          numbers.iterator(),
          rounded -> errors.accept((rounded.value() - rounded.sample()) / step()));
    }
  }
}
