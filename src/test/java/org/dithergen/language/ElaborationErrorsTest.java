package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.List;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lives outside the hdl package, whose own frames an error skips. */
class ElaborationErrorsTest {
  private static final String HERE = "ElaborationErrorsTest.java:";

  private final ModuleBuilder m = new ModuleBuilder("top");
  private final Signal a = m.input("a", 8);
  private final Signal b = m.input("b", 4);

  private static String nextLine() {
    return HERE + (new Throwable().getStackTrace()[1].getLineNumber() + 1);
  }

  private static void fails(Runnable mistake, String... parts) {
    assertThatThrownBy(mistake::run)
        .isInstanceOf(ElaborationException.class)
        .hasMessageContainingAll(parts);
  }

  @Test
  void widthMismatchNamesBothSignalsAndTheLine() {
    String line = nextLine();
    fails(() -> a.add(b), line, "'a'", "'b'", "8 unsigned bits", "4 unsigned bits");
    fails(() -> m.register("r", 4).next(a), HERE, "'r'", "'a'");
    fails(() -> mux(b, a, a), HERE, "mux select");
    fails(() -> a.add(a.asSigned()), HERE, "sign mismatch");
  }

  @Test
  void nothingIsTruncated() {
    fails(() -> b.add(16), HERE, "16", "'b'", "0..15");
    fails(() -> m.register("r", Shape.signed(4)).resetTo(8), "'r'", "-8..7");
    fails(() -> a.extend(4), HERE, "'a'");
    fails(() -> a.slice(6, 3), HERE, "out of range");
    fails(() -> m.rom("table", Shape.unsigned(2), List.of(BigInteger.TEN)), "'table'", "10");
  }

  @Test
  void undrivenWireNamesItsDeclaration() {
    String line = nextLine();
    m.output("y", m.wire("loose", 1));
    fails(m::build, line, "'loose'", "never driven");
  }

  @Test
  void undrivenRegisterNamesItsDeclaration() {
    String line = nextLine();
    m.output("y", m.register("idle", 1));
    fails(m::build, line, "'idle'", "never driven");
  }

  @Test
  void unconnectedInputIsNamed() {
    m.output("y", m.instance("inner", inverter()).output("out"));
    fails(m::build, HERE, "'inner.in'");
  }

  @Test
  void twoDriversNameBothLines() {
    Wire wire = m.wire("w", 8);
    String first = nextLine();
    wire.drive(a);
    String second = nextLine();
    fails(() -> wire.drive(a), "'w'", first, second);
    Register register = m.register("r", 8).next(a);
    fails(() -> register.next(a), "'r'", "two drivers");
  }

  @Test
  void loopListsEveryHopAcrossInstances() {
    Wire first = m.wire("first", 1);
    Signal second =
        m.wire("second", m.instance("inner", inverter()).connect("in", first).output("out"));
    first.drive(second.and(a.bit(0)));
    m.output("y", first);
    fails(
        m::build,
        "combinational loop",
        "first",
        "second",
        "inner.in",
        "inner.flipped",
        "inner.out",
        HERE);
  }

  private static Module inverter() {
    ModuleBuilder inner = new ModuleBuilder("inverter");
    inner.output("out", inner.wire("flipped", inner.input("in", 1).not()));
    return inner.build();
  }

  @Test
  void foreignSignalNamesItsModule() {
    Signal other = new ModuleBuilder("elsewhere").input("c", 8);
    fails(() -> a.add(other), HERE, "'c'", "'elsewhere'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "logic", "bit", "rand", "dist", "process", "clk", "rst_n", "9lives", "a-b", "top", "a"
      })
  void illegalPortNameIsRefused(String name) {
    fails(() -> m.input(name, 1), HERE, "'" + name + "'");
  }

  @Test
  void keywordModuleNameIsRefused() {
    fails(() -> new ModuleBuilder("logic"), HERE, "'logic'", "keyword");
  }
}
