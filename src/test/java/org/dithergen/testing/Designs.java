package org.dithergen.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.project.Case;
import org.dithergen.project.Suite;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;

/** Designs from a line such as {@code multiplier scheme=dither length=16}. */
public final class Designs {
  private Designs() {}

  public static Design of(String line) {
    String[] words = line.strip().split(" +");
    Settings settings = Settings.NONE;
    for (String word : List.of(words).subList(1, words.length)) {
      settings =
          settings.with(
              StringUtils.substringBefore(word, "="), StringUtils.substringAfter(word, "="));
    }
    return Catalog.block(words[0]).design(settings);
  }

  /** Every line that a pattern with {a,b} choices stands for. */
  public static Stream<String> expand(String... patterns) {
    return Stream.of(patterns)
        .flatMap(
            pattern -> {
              Matcher choice = Pattern.compile("\\{([^{}]*)}").matcher(pattern);
              return choice.find()
                  ? Stream.of(choice.group(1).split(",", -1))
                      .flatMap(
                          pick ->
                              expand(
                                  pattern.substring(0, choice.start())
                                      + pick
                                      + pattern.substring(choice.end())))
                  : Stream.of(pattern);
            });
  }

  /** Each block with its defaults. */
  public static Stream<String> everyBlock() {
    Map<String, String> needs =
        Map.of("function", " of=exp(-x)", "circuit", " expr=a*b", "matvec", " weights=0.5,-0.2");
    return Catalog.blocks().stream()
        .map(block -> block.name() + needs.getOrDefault(block.name(), ""));
  }

  /** Small designs that between them have every block, scheme and shape of logic. */
  public static Stream<String> everyStructure() {
    String four = " scheme={stochastic,deterministic,dither,systematic}";
    String five = " scheme={stochastic,deterministic,dither,systematic,sobol}";
    String roundings = " scheme={nearest,stochastic,dither,systematic}";
    String later = " scheme={nearest-even,feedback,{dither,systematic} order=shuffled}";
    String sizes = " {width=1 length=1,width=2 length=8,width=6 length=8,width=5 length=6}";
    List<String> all =
        expand(
                "{multiplier,averager,encoder,encoder format=spread}" + five + sizes,
                "{multiplier,averager} bipolar=true"
                    + five
                    + " width=5 length=3 entropy=port reset=async",
                "outer rows=2 cols=3 depth={1,3}" + five + " width=5 length=6",
                "circuit expr=avg(a*b,1-c,0.7)*mix(a,b^2,0.25)" + four + " width=5 length={6,8}",
                "circuit expr=avg(min(a+b,1),max(a*b-c,0),min(max(a+b-c,0),1),min(a,1-b),max(a,0.3),abs(a-c),a/(b*c),sqrt(a))"
                    + four
                    + " width=5 {length=1,length=6 pipelined=true,length=8}",
                "circuit expr=mix(a,avg(a*b,0.7),b^2)*c"
                    + four
                    + " width=5 length=6 pipelined=true entropy=port",
                "function {of=exp(-x) degree=3,activation=tanh segments=4 pipelined=true,activation=relu entropy=port,of=sqrt(x) degree=12 pipelined=true}"
                    + four
                    + " width=5 length=6",
                "function of=x degree=1 segments=2 width=1 length=1",
                "matvec weights=0.3,-1,0;0.5,-0.5,0.01 bias=0.2,-0.9 activation={relu,relu entropy=port,sigmoid,gelu domain=-1:3}"
                    + four
                    + " width=5 length=6",
                "matvec weights=0.9,1 activation=tanh scheme=systematic width=9 length=8",
                "matvec weights=0.3,-1,0;0.5,-0.5,0.01 bias=0.2,-0.9"
                    + four
                    + " width=5 length={6,8}",
                "rounder"
                    + roundings
                    + " {width=2 bits=2,width=4 bits=2,width=9 bits=3 signed=true,width=7 bits=1 entropy=port} length={1,2,6,8}",
                "matmul"
                    + roundings
                    + " variant={per-product,left-once,separate} width=6 bits=2"
                    + " {length=1 cols=1,length=4 cols=4 lanes=4,length=3 cols=5 lanes=2,length=7 cols=5 lanes=6 signed=true,length=8 cols=1 lanes=2}",
                "{spreader,counter,and-multiplier,and-multiplier bipolar=true,recoder,recoder format=spread,permutation} length={1,2,6,8}",
                "mux-averager" + four + " length={1,6}",
                "permutation order={identity,bit-reversal} length=8",
                "{random,binary-multiplier} width={1,7}",
                "binary-outer width=3 rows={1,3} cols=2 depth={1,3}",
                "rounder"
                    + later
                    + " {width=2 bits=2,width=3 bits=2,width=9 bits=3 signed=true,width=7 bits=1 entropy=port} length={1,2,8}",
                "rounder scheme=feedback width=7 bits=2 length=6",
                "rounder scheme={stochastic,dither,systematic,feedback} width=7 bits=2 length=4 random-bits={1,3 stochastic-mode={a,b},7}",
                "matmul"
                    + later
                    + " variant={per-product,left-once,separate} width=6 bits=2"
                    + " {length=1 cols=1,length=2 cols=3 lanes=2,length=8 cols=5 lanes=6 signed=true,length=8 cols=1 lanes=5}",
                "matmul scheme={stochastic,dither,feedback} variant=left-once width=6 bits=2 length=7 cols=1 lanes=3 random-bits=2",
                "rounder scheme={nearest-even,stochastic,feedback,{dither,systematic} order={stride,shuffled}} width=7 bits=2 {length=4 channels=2,length=1 channels=3,length=4 lanes=3 entropy=port,length=8 channels=3 lanes=2}",
                "rounder scheme=feedback width=7 bits=2 length=3 channels=5 lanes=2 entropy=port random-bits=3",
                "{multiplier bipolar=true width=5 length=3 entropy=port,averager width=2 length=1,circuit expr=a*b*c width=5 length=6,matvec weights=0.3;-0.6 width=5 length=6,binary-multiplier width=7,"
                    + "outer rows=2 cols=3 depth={1,3} width=5 length=2,binary-outer width=3 rows=1 cols=2 depth=3,"
                    + "rounder scheme={nearest,dither,feedback entropy=port} width=9 bits=3 length=6,rounder lanes=5 width=17 bits=9 signed=true length=4 reset=async,"
                    + "matmul width=6 bits=2 {length=1 cols=1,length=3 cols=5 lanes=2 signed=true}} interface=axis user-bits={0,3}",
                "{random width=7,permutation length=6,rounder scheme=nearest width=4 user-bits=65} interface=axis",
                "matmul scheme={nearest,feedback} width=6 {bits=1 left-zero=1 right-zero=1 length=1,bits=3 left-zero=7 length=3 lanes=2,bits=3 left-zero=2 right-zero=5 length=7 lanes=6} cols=3",
                "rounder scheme=toward-zero {width=2 bits=2,width=5 bits=2,width=9 bits=3 signed=true,width=4 bits=1 signed=true}",
                "matmul scheme=toward-zero width=6 bits=2 length=3 cols=2 variant={per-product,separate}",
                "converter {from=fp32 to=bf16,from=fp32 to=e4m3,from=fp16 to=bf16,from=e4m3 to=e5m2 saturate=true,from=bf16 to=e4m3fnuz,from=e5m2fnuz to=e2m1} scheme={nearest-even,toward-zero,stochastic entropy=port stochastic-mode=a,systematic,feedback} length=4",
                "converter from=fp16 to=e5m2 length=4 {scheme=nearest,scheme=dither random-bits=3,order=stride channels=3 lanes=2,scheme=feedback channels=2 stochastic-mode=b,interface=axis user-bits=3}",
                "mx from=bf16 to=e2m1 length=4 {scheme=nearest-even,scheme=toward-zero lanes=2,scheme=stochastic entropy=port lanes=4,lanes=4 interface=axis user-bits=3}",
                "mx length=8 lanes=4 {to=e4m3 entropy=port,from=e4m3 to=e3m2 scheme=feedback channels=3,from=fp16 to=e5m2 scheme=dither scale-rule=ocp}",
                "rounder width=9 bits=3 signed=true length=6 flags=true {scheme=nearest-even stages=3,scheme=dither stages={1,7},scheme=feedback stages=1 lanes=2}",
                "converter length=4 flags=true {from=int8 to=e2m1,from=e4m3 to=int4 scheme=feedback,from=int8 to=uint4,from=e4m3 to=fp16,from=bf16 to=e4m3 stages={1,8} entropy=port}",
                "mx from=bf16 to=e2m1 length=4 lanes=8 flags=true stages={1,20} entropy=port",
                "rounder width=7 bits=2 channels=port {scheme=stochastic,length=3 interface=axis,order=shuffled length=4 lanes=2,scheme=feedback length=3 max-channels={2,6 lanes=2 entropy=port}}",
                "mx from=bf16 to=e2m1 {packets=true lanes={4 entropy=port length=3 order=stride,32 length=4,8 length=4 interface=axis user-bits=3},channels=port length=4 lanes=8 {packets=true,scheme=feedback max-channels=9}}",
                "rounder width=7 bits=2 reseed=true {scheme=nearest,length=6,length=2 channels=2 order=shuffled,scheme=systematic length=3 channels=port,scheme=feedback length=4 channels=3 interface=axis reset=async,scheme=feedback length=2 channels=port max-channels=5}",
                "{mx from=bf16 to=e2m1 length=4 lanes=8 {channels=3,packets=true interface=axis},matmul width=6 bits=2 length=3 cols=2 variant={per-product,separate interface=axis},random width=7 {reset=async,interface=axis}} reseed=true",
                "{multiplier width=5,encoder width=5 format=spread,spreader,recoder format=spread,mux-averager,outer rows=2 cols=2 depth=3 width=4,matvec weights=0.3;-1 activation=tanh width=5} length=3 reseed=true",
                "rounder order=nested scheme={dither,systematic} {width=3 bits=2 length={1,2,8},width=9 bits=3 signed=true length={4 entropy=port lanes=2,8 channels=3 reseed=true,4 channels=port}}",
                "matmul order=nested width=6 bits=2 {scheme=dither,scheme=systematic variant={left-once,separate}} {length=2 cols=3 lanes=2,length=8 cols=5 lanes=6 signed=true,length=16 cols=1 lanes={4,5,6,16}}",
                "{converter from=fp16 to=e5m2 length=8,mx from=bf16 to=e2m1 length=8 lanes=4 packets=true entropy=port,permutation length={1,2,16 reseed=true,4 interface=axis}} order=nested",
                "nvfp4 length=4 {from=bf16 {scheme=nearest-even flags=true,scheme=stochastic entropy=port lanes=2 stages=1,packets=true interface=axis lanes=4},from=e4m3 lanes=16 scheme=feedback reseed=true,from=int8 lanes=8 tiles=true scheme=dither scale-rule=nearest}",
                "mx to=int8 length=4 lanes=8 {from=bf16 flags=true,from=e4m3 scheme=nearest-even stages=2}",
                "converter length=4 {from=mxfp4,from=nvfp4 to=e4m3 lanes=2 interface=axis,from=mxint8 to=int4 channels=port,from=mxfp8-e5m2 to=fp16 scheme=feedback flags=true stages=1}",
                "adder length=4 {scheme=stochastic entropy=port random-bits=8,from=e4m3 scheme=nearest-even stages=1 flags=true,from=fp16 to=e5m2fnuz lanes=2 channels=3,from=e2m1 to=fp16 interface=axis,from=e5m2 scheme=feedback channels=port max-channels=5 reseed=true}",
                "fma length=4 {flags=true,from=e4m3 to=bf16 addend=fp16 scheme=dither lanes=2 interface=axis user-bits=3,from=fp32 scheme=toward-zero stages=3}",
                "dot length=4 {from=mxfp4 terms=3,from=nvfp4 terms=2 to=fp16 flags=true,from=e5m2 terms=2 scheme=nearest-even flags=true,from=mxint8 terms=2 interface=axis,from=int4 terms=5 to=fp32 stages=2 channels=port}",
                "rescale length=4 {scheme=nearest,from=int12 multiplier-bits=5 to=uint4 lanes=2 flags=true interface=axis,from=uint4 multiplier-bits=3 scheme=feedback stages=1}")
            .toList();
    return Stream.concat(all.stream(), signalsAndOptionsOfPulses(four, five)).distinct();
  }

  private static Stream<String> signalsAndOptionsOfPulses(String four, String five) {
    return expand(
        "shaper width=7 bits={1,4} {dither=none,shaping=2 channels=2,shaping=4 dither=highpass channels=5 mute-silence=true flags=true reseed=true,taps=1.5;0;-0.7 entropy=port}",
        "shaper {width=4 bits=4,width=5 bits=4 shaping=1 dither=none interface=axis,width=20 bits=8 shaping=hearing rate=44100 channels=3 {reseed=true,interface=axis user-bits=2 reset=async},width=9 bits=6 taps=1;0;0;0;0;0;0;-1 dither=none}",
        "frc {width=2 lanes=1,width=9 bits=6 full-scale=true,width=12 bits=4 reseed=true lanes=2,width=6 bits=1 mask=strides full-scale={false,true},width=6 interface=axis {reseed=true,user-bits=3 lanes=1}}",
        "{multiplier,averager}"
            + five
            + " width=5 {length=12 pulses=4 bipolar=true,length=8 length-port=true,length=16 pulses=2 length-port=true,length=4 pulses=4 entropy=port}",
        "{multiplier,multiplier scheme=systematic entropy=port,averager interface=axis reseed=true} width=2 length=32 pulses=8 length-port=true",
        "{outer rows=2 cols=3 depth={1,3},circuit expr={a*b,0.3*a-0.5*b^2+0.1}} bipolar=true"
            + four
            + " width=5 length=6",
        "circuit expr=min(max(a+b-c,-1),1)*abs(a) bipolar=true"
            + four
            + " width=5 length=6 pipelined=true",
        "fir scheme={stochastic,deterministic,systematic} {taps=1 width=2 weight-bits=2 length=1,taps=4 width=5 weight-bits=6 length=8 lanes=2,taps=5 width=4 weight-bits=5 length=6 entropy=port}",
        "fir taps=3 width=4 weight-bits=6 {pulses=2 length=6,pulses=8 length=8 scheme=deterministic,pulses=4 length=16 length-port=true,length=8 length-port=true scheme=stochastic entropy=port,length=4 interface=axis user-bits=3 reseed=true}",
        "conv width=4 weight-bits=5 length=4 {kernel=1 cols=2 in-channels=2,kernel=2 cols=2 scheme=stochastic entropy=port,kernel=3 cols=5 in-channels=2 out-channels=3 {lanes=2 pulses=2 length-port=true,interface=axis user-bits=3 reseed=true}}",
        "{binary-fir {taps=1 weight-bits=2,taps=5 weight-bits=7 lanes=2 interface=axis},binary-conv weight-bits=4 {kernel=1 cols=2 out-channels=2,kernel=2 cols=2,kernel=3 cols=4 in-channels=2 out-channels=3 {lanes=2,interface=axis user-bits=3}}} width=3 parallel={false,true}");
  }

  public static Verification.Report verify(String line, Simulator simulator, long count) {
    return new Verification(DesignUnderTest.of(of(line)), simulator, 1, OptionalLong.of(count))
        .run();
  }

  /** The first count that the RTL gives for each of so many runs of the same operands. */
  public static double[] counts(Design design, Engine engine, int runs, long... operands) {
    Calculation block = design.calculation("a test");
    DoubleStream.Builder counts = DoubleStream.builder();
    engine.play(
        design,
        Collections.nCopies(runs, block.operation(operands, true)).iterator(),
        outputs -> counts.add(block.row(outputs, 0)[0]));
    return counts.build().toArray();
  }

  /** Four standard errors of the mean. */
  public static double tolerance(double[] samples) {
    return 4 * Math.sqrt(StatUtils.variance(samples) / samples.length) + 1e-9;
  }

  /** The cases of a suite file. */
  public static List<Case> suite(Path file) {
    return Suite.read(file, note -> {});
  }

  /** A design with a contract that no definition gives. */
  public static Design having(Contract contract) {
    Definition made =
        (Definition)
            java.lang.reflect.Proxy.newProxyInstance(
                Designs.class.getClassLoader(),
                new Class<?>[] {Definition.class},
                (proxy, method, arguments) ->
                    switch (method.getName()) {
                      case "name" -> "wrong";
                      case "parameters" -> List.of();
                      default -> contract;
                    });
    return new Block(made).design(Settings.NONE);
  }

  /** A circuit, whose expression may have spaces. */
  public static Design circuit(String expression, String options) {
    Design plain = of("circuit expr=a " + options);
    return plain.block().design(plain.settings().without(Parameters.NAME).with("expr", expression));
  }

  /**
   * The errors of a block with one result, in its steps, over uniform operands, which may be
   * sorted.
   */
  public static ErrorTally errors(Design design, Engine engine, int runs, boolean ordered) {
    Calculation block = design.calculation("a test");
    SplittableRandom random = new SplittableRandom(1);
    List<long[]> operands = Stream.generate(() -> block.uniform(random)).limit(runs).toList();
    if (ordered) {
      operands.forEach(Arrays::sort);
    }
    Iterator<long[]> answered = operands.iterator();
    ErrorTally errors = new ErrorTally();
    engine.play(
        design,
        operands.stream().map(codes -> block.operation(codes, true)).iterator(),
        outputs -> errors.add(block.row(outputs, 0)[0] - block.exactSteps(answered.next())[0]));
    return errors;
  }
}
