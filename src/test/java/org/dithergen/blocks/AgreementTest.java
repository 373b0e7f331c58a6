package org.dithergen.blocks;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.Module;
import org.dithergen.number.ScaledFormat;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.FloatFormat;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pairwise;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every block equals its model, under stalls and resets, at every awkward size. */
@Execution(ExecutionMode.CONCURRENT)
class AgreementTest {
  private static final String SCHEMES =
      " scheme={stochastic,deterministic,dither,systematic,sobol}";
  private static final String FOUR = " scheme={stochastic,deterministic,dither,systematic}";
  private static final String ROUNDINGS = " scheme={nearest,stochastic,dither,systematic}";
  private static final String FOR_ANY_SIGNAL =
      " scheme={nearest-even,feedback,dither order=shuffled,systematic order=shuffled}";
  private static final String LENGTHS = " length={1,2,3,100,255,256}";
  private static final String SIZES =
      " {width=1 length=1,width=5 length=1,width=1 length=2,width=4 length=2,width=1 length=3,width=2 length=3,width=32 length=3,"
          + "width=4 length=100,width=7 length=100,width=12 length=100,width=8 length=255,width=5 length=256,width=8 length=256,width=13 length=256}";
  private static final String SMALL =
      " {width=1 length=1,width=8 length=6,width=3 length=16,width=32 length=5}";

  /** These also run as Verilog, on a simulator that finds X on an output. */
  private static final String[] AS_VERILOG = {
    "{multiplier,averager,encoder,encoder format=spread}" + SCHEMES + SIZES,
    "{spreader,counter,and-multiplier,recoder,recoder format=spread,permutation}" + LENGTHS,
    "mux-averager" + FOUR + LENGTHS,
    "{random,binary-multiplier} width={1,7,32}",
    "permutation order={identity,bit-reversal} length={1,2,16}",
    "binary-outer width={1,16} rows=2 cols=1 depth={1,3}",
    "{multiplier bipolar=true,averager bipolar=true,outer rows=2 cols=3 depth=3}"
        + SCHEMES
        + " width=8 length=6",
    "circuit expr=avg(a*b,1-c,0.7)*mix(a,b^2,0.25)" + FOUR + SMALL,
    "matvec weights=0.3,-1,0;0.5,-0.5,0.01 bias=0.2,-0.9" + FOUR + SMALL,
    "rounder"
        + ROUNDINGS
        + " {width=1 bits=1,width=9 bits=3 signed=true,width=32 bits=1} length={1,3,100,256}",
    "matmul"
        + ROUNDINGS
        + " variant={per-product,left-once,separate}"
        + " {length=1 cols=1 bits=1 width=1,length=7 cols=5 lanes=6 signed=true,length=3 cols=9 lanes=9 bits=16 width=32}",
    "rounder" + FOR_ANY_SIGNAL + " {width=9 bits=3 signed=true,width=32 bits=1} length={1,4,256}",
    "rounder scheme={stochastic,dither,systematic,feedback} width=32 {bits=31 random-bits=32,bits=1 random-bits=1} length=6",
    "rounder scheme={feedback,systematic,dither order=shuffled} width=12 bits=2 length=4 {channels=2,channels=13 lanes=12}",
    "matmul" + FOR_ANY_SIGNAL + " variant={per-product,separate} length=8 cols=5 lanes=6",
    "{converter to=e4m3,converter from=fp16 to=bf16,mx from=bf16 to=e2m1,mx lanes=32,mx to=int8 flags=true,nvfp4,nvfp4 from=bf16 lanes=16} scheme={nearest-even,systematic,feedback entropy=port}",
    "{converter to=e4m3 saturate=true,converter from=bf16 to=e5m2fnuz,mx from=e4m3,mx from=fp16 to=e3m2 scale-rule=ocp,nvfp4 from=fp16 scale-rule=nearest} scheme={toward-zero,stochastic stochastic-mode=b,dither,systematic order=stride,feedback random-bits=3} length=4 {lanes=1,lanes=2 channels=3} {interface=native,interface=axis user-bits=2} reset={sync,async}",
    "{rounder width=63 bits=60,rounder width=63 bits=8 signed=true,converter from=int64 to=bf16,converter from=uint64 to=int64,converter to=uint64,converter from=e4m3 to=fp32,mx from=int8 to=e2m1 lanes=8} scheme={nearest-even,systematic,dither,feedback entropy=port} stages={1,4,14} flags={false,true} length=4 interface={native,axis}",
    "{adder,fma from=fp16 lanes=2,dot from=mxfp8 terms=7,rescale lanes=3} scheme={nearest-even,systematic,dither,feedback entropy=port} stages={1,4,20} flags={false,true} length=4 {interface=native,interface=axis,channels=3}"
  };

  static Stream<String> eachChoiceOnce() {
    return Pairwise.eachOnce(AS_VERILOG);
  }

  static Stream<String> pairwise() {
    return Pairwise.of(AS_VERILOG);
  }

  static Stream<String> allAsVerilog() {
    return Designs.expand(AS_VERILOG);
  }

  /** Each pair of formats, in a scheme that changes from one to the next. */
  static Stream<String> everyPairOfFormats() {
    List<String> schemes =
        Designs.expand(
                "scheme={nearest,nearest-even,toward-zero,stochastic stochastic-mode=a,systematic random-bits=2,feedback,dither stochastic-mode=b}")
            .toList();
    List<String> formats =
        Stream.concat(
                FloatFormat.NAMED.stream().map(FloatFormat::toString),
                Designs.expand("ieee-{e2m1,e4m3,e2m23,e8m1}", "int{2,8,20,64}", "uint{1,8,64}"))
            .toList();
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (String from : formats) {
      for (String to : formats) {
        Stream.of("converter to=#", "converter saturate=true to=#", "mx to=#", "nvfp4")
            .filter(block -> !block.startsWith("mx") || to.matches("e\\dm\\d|int8"))
            .filter(block -> !(block.contains("saturate") && to.contains("int")))
            .filter(block -> !block.equals("nvfp4") || to.startsWith("e"))
            .forEach(
                block ->
                    lines.add(
                        "%s from=%s length=4 %s flags=%s%s"
                            .formatted(
                                block.replace("#", to),
                                from,
                                schemes.get(lines.size() % schemes.size()),
                                random.nextBoolean(),
                                random.nextBoolean()
                                    ? ""
                                    : " stages=" + (1 + random.nextInt(12)))));
      }
    }
    for (ScaledFormat from : ScaledFormat.values()) {
      for (String to : formats) {
        lines.add(
            "converter from=%s to=%s length=4 flags=true %s"
                .formatted(from, to, schemes.get(random.nextInt(schemes.size()))));
      }
    }
    return lines.stream();
  }

  /** Formats drawn at random for each operand of each block with arithmetic. */
  static Stream<String> manyKindsOfArithmetic() {
    Random random = new Random(1);
    UnaryOperator<String> any =
        pattern -> {
          List<String> choices = Designs.expand(pattern).toList();
          return choices.get(random.nextInt(choices.size()));
        };
    String floats =
        "{fp32,bf16,fp16,e5m2,e4m3,e5m2fnuz,e4m3fnuz,e3m2,e2m3,e2m1,ieee-{e2m1,e4m3,e2m23,e8m1}}";
    List<String> blocks =
        List.of(
            "adder from=# to=#",
            "fma from=# to=# addend=#",
            "dot from={e5m2,e4m3,e4m3fnuz,e3m2,e2m3,e2m1,ieee-{e2m1,e6m1,e2m5},int{2,4,8},uint{1,4,8},mxfp{4,6,8,8-e5m2},mxint8,nvfp4} terms={2,3,4,7} to=# addend=#",
            "rescale from={int{2,9,17,33},uint{1,4,32}} multiplier-bits={1,4,16,17,31} to={int{2,8,32},uint{1,8}}");
    return IntStream.range(0, 2000)
        .mapToObj(
            index ->
                Stream.of(
                            (blocks.get(index % blocks.size()).replace("#", floats)
                                    + " flags={false,true} {length=4,length=4,stages={1,2,5,9}}")
                                .split(" "))
                        .map(any)
                        .collect(joining(" "))
                    + any.apply(
                        " scheme={nearest,nearest-even,toward-zero,stochastic stochastic-mode=a,systematic random-bits=2,feedback,dither stochastic-mode=b}"));
  }

  static Stream<String> somePairsOfFormats() {
    List<String> lines = new ArrayList<>(everyPairOfFormats().toList());
    Collections.shuffle(lines, new Random(1));
    return Stream.concat(lines.stream().limit(250), manyKindsOfArithmetic().limit(60));
  }

  @ParameterizedTest
  @MethodSource({"everyPairOfFormats", "manyKindsOfArithmetic"})
  @Nightly
  void inEveryPairOfFormats(String line) {
    betweenFormats(line);
  }

  @ParameterizedTest
  @MethodSource("somePairsOfFormats")
  @Slow
  void betweenFormats(String line) {
    int count = line.matches("(mx|nvfp4) .*") ? 24 : 600;
    assertThat(Designs.verify(line, Simulator.BUILTIN, count).bounds()).contains("results within");
  }

  @ParameterizedTest
  @MethodSource("pairwise")
  @Slow
  void inEveryPairOfChoices(String line) {
    agreesBriefly(line, Simulator.BUILTIN);
  }

  @ParameterizedTest
  @MethodSource("eachChoiceOnce")
  @Slow
  void onIcarus(String line) {
    agreesBriefly(line, Simulator.ICARUS);
  }

  private static void agreesBriefly(String line, Simulator simulator) {
    int count =
        line.matches(".*length=\\d{3}.*") && !line.startsWith("rounder")
            ? 8
            : line.startsWith("rounder") ? 300 : 24;
    assertThat(Designs.verify(line, simulator, count).operations()).isEqualTo(count);
  }

  @ParameterizedTest
  @MethodSource("allAsVerilog")
  @Nightly
  void onIcarusInEveryCombination(String line) {
    onIcarus(line);
  }

  static Stream<String> withEntropyPort() {
    return Designs.expand(
        "{multiplier,averager bipolar=true,encoder,encoder format=spread,outer rows=2 cols=2}"
            + SCHEMES
            + SMALL
            + " entropy=port",
        "{spreader,recoder format=spread,mux-averager,mux-averager scheme=stochastic} length={1,6,16} entropy=port",
        "{circuit expr=a*0.3*(a+b+1)/3,matvec weights=0.3;-0.6}" + FOUR + SMALL + " entropy=port",
        "rounder" + ROUNDINGS + " width=9 bits=3 length={1,6,16} entropy=port",
        "rounder" + FOR_ANY_SIGNAL + " width=9 bits=3 length={4,16} entropy=port");
  }

  @ParameterizedTest
  @MethodSource({"withEntropyPort", "org.dithergen.testing.Designs#everyStructure"})
  void onTheBuiltInSimulator(String line) {
    assertThat(Designs.verify(line, Simulator.BUILTIN, 60).cycles()).isGreaterThan(60);
  }

  @ParameterizedTest
  @CsvSource({
    "encoder format=spread width=9 length=100 entropy=port reset=async reset-active=low,2000",
    "matmul length=7 cols=5 lanes=6 reset=async,2000",
    "converter from=uint64 to=int64 flags=true,2000"
  })
  @Slow
  void onVerilator(String line, int count) {
    assertThat(Designs.verify(line, Simulator.VERILATOR, count).simulator())
        .startsWith("Verilator");
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "multiplier scheme=dither width=32 length=1048576,4",
    "averager scheme=systematic width=32 length=1048575,4",
    "recoder format=spread length=255,2000",
    "outer rows=3 cols=2 length=6 depth=5,5000",
    "rounder width=32 bits=2 length=1048576,20000",
    "rounder length=2 channels=100000 order=shuffled,450000",
    "rounder scheme=feedback length=2 channels=100000,450000"
  })
  @Slow
  void onVerilatorAtTheLargestSizes(String line, int count) {
    onVerilator(line, count);
  }

  static Stream<String> cores() {
    return Designs.expand(
        "{multiplier,averager,encoder format=spread,circuit expr=(1-(1-a*b)*c)*avg(a^3)*0.3}"
            + FOUR
            + " width={1,16,32} length={32,33,1048576}");
  }

  /**
   * Verification holds the hardware to its stated interval, and this holds that to the contract.
   */
  @ParameterizedTest
  @MethodSource("cores")
  void operandsAreTakenEveryNPlusFourCycles(String line) {
    Design design = Designs.of(line);
    assertThat(design.blueprint().interval())
        .isLessThanOrEqualTo(design.settings().get(Parameters.LENGTH).orElseThrow() + 4);
  }

  static Stream<String> linted() {
    return Stream.of(
        "{multiplier,averager bipolar=true}"
            + SCHEMES
            + " width={1,8,32} length={1,2,3,256,1048575,1048576}",
        "{encoder,encoder format=spread}"
            + SCHEMES
            + " width={1,8,32} length={1,3,256,1048576} entropy={lfsr,port}",
        "{spreader,counter,and-multiplier,mux-averager,recoder,recoder format=spread,permutation} length={1,2,3,256,1048575,1048576}",
        "{random,binary-multiplier,binary-outer} width={1,16}",
        "{outer rows=1 cols=2 depth=1,circuit expr=a^0*b*0.3*(a+b+1)/3,matvec weights=0.3;0;-1}"
            + FOUR
            + SMALL,
        "rounder"
            + ROUNDINGS
            + " {width=1 bits=1,width=8 bits=1 signed=true,width=32 bits=31,width=32 bits=1} length={1,3,256,1048576} entropy={lfsr,port}",
        "matmul"
            + ROUNDINGS
            + " variant={per-product,left-once,separate} {length=1 cols=1 bits=1 width=1,length=7 cols=5 lanes=6 signed=true,length=8 cols=4 lanes=4}",
        "rounder"
            + FOR_ANY_SIGNAL
            + " {width=2 bits=1,width=32 bits=1} length={1,2,4,1048576} entropy={lfsr,port}",
        "rounder scheme={stochastic,dither,systematic,feedback} random-bits={1,7,32} stochastic-mode={a,b,c} length=4",
        "rounder scheme={nearest,stochastic,feedback,dither,systematic order=shuffled} channels={1,2,3,1000000} lanes={1,2}",
        "matmul"
            + FOR_ANY_SIGNAL
            + " variant={per-product,left-once,separate} {length=1 cols=1,length=8 cols=5 lanes=6}",
        "converter from={fp32,fp16,e4m3fnuz,e3m2} to={e2m3,ieee-e8m1} scheme={nearest,toward-zero,dither,feedback entropy=port} saturate={false,true}",
        "converter to={bf16,e4m3,e5m2fnuz} scheme={nearest-even,toward-zero,stochastic stochastic-mode=a,systematic random-bits=32}",
        "mx from={fp32,e4m3,e5m2} to=e2m1 scheme={nearest-even,toward-zero,systematic entropy=port} lanes={1,32}",
        "nvfp4 from={fp32,e4m3,int8} scheme={nearest-even,toward-zero,systematic entropy=port} lanes={1,16}",
        "{rounder width=63 bits=20,converter from=int64 to=e4m3,converter from=e2m1 to=fp32,converter to=int8,converter from=int8 to=uint16,mx lanes=2} scheme={nearest,toward-zero,dither,feedback} stages={1,5,32} flags={false,true}");
  }

  @ParameterizedTest
  @MethodSource("linted")
  @Slow
  void lintIsSilent(String pattern) throws IOException {
    assertLintIsSilent(Pairwise.eachOnce(pattern));
  }

  @ParameterizedTest
  @MethodSource("linted")
  @Nightly
  void lintIsSilentInEveryCombination(String pattern) throws IOException {
    assertLintIsSilent(Designs.expand(pattern));
  }

  private static void assertLintIsSilent(Stream<String> lines) throws IOException {
    Module all = Lint.together(lines.map(line -> Designs.of(line).blueprint().module()).toList());
    assertThat(Lint.complaints("all", Verilog.emit(all))).isEmpty();
  }
}
