package org.dithergen.language;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.hdl.Branches;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** A random module, with a plain-arithmetic twin of every signal that says what it must be. */
final class RandomNetlist {
  private static final int STEPS = 40;

  final Module module;

  /** Each output's value, cycle by cycle. */
  final Map<String, BigInteger[]> outputs = new LinkedHashMap<>();

  final Map<String, BigInteger[]> inputs = new LinkedHashMap<>();

  private final ModuleBuilder m = new ModuleBuilder("netlist");
  private final Random random;
  private final int cycles;
  private final List<Value> pool = new ArrayList<>();

  private record Value(Signal signal, BigInteger[] at) {
    boolean high(int cycle) {
      return at[cycle].signum() != 0;
    }
  }

  RandomNetlist(long seed, int cycles) {
    this.random = new Random(seed);
    this.cycles = cycles;
    for (int i = 0; i < 3; i++) {
      Shape shape = shape();
      pool.add(value(m.input("i" + i, shape), cycle -> number(shape)));
      inputs.put("i" + i, pool.get(i).at);
    }
    for (int step = 0; step < STEPS; step++) {
      m.section("Section " + random.nextInt(3));
      Value next =
          random.nextBoolean()
              ? combine(pick())
              : random.nextInt(3) > 0
                  ? rearrange(pick())
                  : random.nextBoolean() ? store(pick()) : branch(pick());
      pool.add(next);
      if (random.nextInt(3) == 0 || step == STEPS - 1) {
        m.output("o" + step, next.signal);
        outputs.put("o" + step, next.at);
      }
    }
    // Much of the logic is read by these alone, and the rest by them too.
    Signal now = m.feedback("now", Long.SIZE, cycle -> cycle.add(1));
    for (int index = 0; index < pool.size(); index += 3) {
      Value value = pool.get(index);
      int cycle = cycles - 1 - index % 4;
      m.assertThat(
          now.ne(cycle).or(value.signal.eq(m.constant(value.signal.shape(), value.at[cycle]))),
          "value " + index);
    }
    module = m.build();
  }

  private Shape shape() {
    int[] edges = {1, 2, 8, 31, 32, 33, 63, 64, 65, 128, 200};
    return new Shape(
        random.nextBoolean() ? edges[random.nextInt(edges.length)] : 1 + random.nextInt(200),
        random.nextBoolean());
  }

  private BigInteger number(Shape shape) {
    BigInteger top = BigInteger.ONE.shiftLeft(shape.width() - 1);
    List<BigInteger> special =
        List.of(BigInteger.ZERO, BigInteger.ONE, BigInteger.ONE.negate(), top, top.not());
    return shape.wrap(
        random.nextInt(3) == 0
            ? special.get(random.nextInt(special.size()))
            : new BigInteger(shape.width(), random));
  }

  private Value value(Signal signal, IntFunction<BigInteger> formula) {
    return new Value(
        signal,
        IntStream.range(0, cycles)
            .mapToObj(formula)
            .map(signal.shape()::wrap)
            .toArray(BigInteger[]::new));
  }

  private Value flag(Signal signal, IntPredicate holds) {
    return value(signal, cycle -> holds.test(cycle) ? BigInteger.ONE : BigInteger.ZERO);
  }

  private Value pick() {
    return pool.get(random.nextInt(pool.size()));
  }

  /** Another signal of the pool, or a constant, in this shape. */
  private Value like(Shape shape) {
    if (random.nextInt(5) == 0) {
      BigInteger constant = number(shape);
      return value(m.constant(shape, constant), cycle -> constant);
    }
    Value other = pick();
    Signal bits =
        other.signal.extend(Math.max(shape.width(), other.signal.width())).low(shape.width());
    return value(shape.isSigned() ? bits.asSigned() : bits, cycle -> other.at[cycle]);
  }

  private Value combine(Value a) {
    Signal x = a.signal;
    Value b = like(x.shape());
    Signal y = b.signal;
    BigInteger span = BigInteger.ONE.shiftLeft(x.width() - (x.shape().isSigned() ? 1 : 0));
    UnaryOperator<BigInteger> clamp =
        v ->
            v.min(span.subtract(BigInteger.ONE))
                .max(x.shape().isSigned() ? span.negate() : BigInteger.ZERO);
    return switch (random.nextInt(x.width() <= 100 ? 14 : 11)) {
      case 0 -> value(x.and(y), c -> a.at[c].and(b.at[c]));
      case 1 -> value(x.or(y), c -> a.at[c].or(b.at[c]));
      case 2 -> value(x.xor(y), c -> a.at[c].xor(b.at[c]));
      case 3 -> value(x.add(y), c -> a.at[c].add(b.at[c]));
      case 4 -> value(x.subtract(y), c -> a.at[c].subtract(b.at[c]));
      case 5 -> value(x.multiplyWrapping(y), c -> a.at[c].multiply(b.at[c]));
      case 6 -> flag(x.eq(y), c -> a.at[c].equals(b.at[c]));
      case 7 -> flag(x.lt(y), c -> a.at[c].compareTo(b.at[c]) < 0);
      case 8 -> flag(x.le(y), c -> a.at[c].compareTo(b.at[c]) <= 0);
      case 9 -> value(x.addSaturating(y), c -> clamp.apply(a.at[c].add(b.at[c])));
      case 10 -> value(x.subtractSaturating(y), c -> clamp.apply(a.at[c].subtract(b.at[c])));
      case 11 -> value(x.multiply(y), c -> a.at[c].multiply(b.at[c]));
      case 12 -> value(x.subtractGrowing(y), c -> a.at[c].subtract(b.at[c]));
      default ->
          value(
              concat(x, y),
              c -> a.at[c].shiftLeft(y.width()).or(Shape.unsigned(y.width()).wrap(b.at[c])));
    };
  }

  private Value rearrange(Value a) {
    Signal x = a.signal;
    int places = random.nextInt(x.width());
    Value amount = like(Shape.unsigned(random.nextInt(8) == 0 ? 70 : 1 + random.nextInt(8)));
    IntUnaryOperator by = c -> amount.at[c].min(BigInteger.valueOf(300)).intValue();
    Value select = like(Shape.unsigned(1));
    Value other = like(x.shape());
    return switch (random.nextInt(9)) {
      case 0 -> value(x.not(), c -> a.at[c].not());
      case 1 -> value(x.shiftLeft(places), c -> a.at[c].shiftLeft(places));
      case 2 -> value(x.shiftRight(places), c -> a.at[c].shiftRight(places));
      case 3 -> value(x.shiftLeft(amount.signal), c -> a.at[c].shiftLeft(by.applyAsInt(c)));
      case 4 -> value(x.shiftRight(amount.signal), c -> a.at[c].shiftRight(by.applyAsInt(c)));
      case 5 ->
          value(
              x.slice(places, 1 + random.nextInt(x.width() - places)),
              c -> a.at[c].shiftRight(places));
      case 6 -> value(m.wire("named", x.negate()), c -> a.at[c].negate());
      case 7 -> offset(a);
      default ->
          value(mux(select.signal, x, other.signal), c -> select.high(c) ? a.at[c] : other.at[c]);
    };
  }

  /** An instance that adds its parameter. */
  private Value offset(Value a) {
    Shape shape = a.signal.shape();
    ModuleBuilder inner = new ModuleBuilder("offset");
    inner.output("y", inner.input("x", shape).add(inner.parameter("K", shape, BigInteger.ZERO)));
    BigInteger k = number(shape);
    return value(
        m.instance("part", inner.build())
            .parameter("K", m.constant(shape, k))
            .connect("x", a.signal)
            .output("y"),
        c -> a.at[c].add(k));
  }

  /**
   * A register or a memory. A read port has no reset, so it is masked until it has a known word.
   */
  private Value store(Value a) {
    Shape shape = a.signal.shape();
    Value enable = like(Shape.unsigned(1));
    if (random.nextBoolean()) {
      BigInteger start = number(shape);
      Signal register =
          m.register("r", shape)
              .resetTo(m.constant(shape, start))
              .nextWhen(enable.signal, a.signal);
      return value(register, c -> latest(c, enable::high).map(t -> a.at[t]).orElse(start));
    }
    Value address = like(Shape.unsigned(2));
    Signal always = m.constant(1, 1);
    if (random.nextBoolean()) {
      List<BigInteger> words = Stream.generate(() -> number(shape)).limit(4).toList();
      Signal word = m.rom("rom", shape, words).read("word", always, address.signal);
      return value(
          mux(m.delay("live", always).resetTo(0), word, word.constant(0)),
          c -> c == 0 ? BigInteger.ZERO : words.get(address.at[c - 1].intValue()));
    }
    // Yosys warns of a RAM whose addresses are all constant, so writes go where an input says.
    Value target = value(pool.get(0).signal.extend(201).low(2), c -> pool.get(0).at[c]);
    Memory ram = m.ram("ram", shape, 4);
    ram.write(enable.signal, target.signal, a.signal);
    Signal written =
        m.feedback("written", 1, seen -> seen.or(enable.signal.and(target.signal.eq(1))));
    Signal word = ram.read("word", always, m.constant(2, 1));
    return value(
        mux(m.delay("live", written).resetTo(0), word, word.constant(0)),
        c ->
            latest(c - 1, t -> enable.high(t) && target.at[t].intValue() == 1)
                .map(t -> a.at[t])
                .orElse(BigInteger.ZERO));
  }

  /** A register with two cases, which holds or takes a third value where neither applies. */
  private Value branch(Value a) {
    Shape shape = a.signal.shape();
    Value first = like(Shape.unsigned(1));
    Value second = like(Shape.unsigned(1));
    BigInteger start = number(shape);
    BigInteger fixed = number(shape);
    Optional<Value> rest = random.nextBoolean() ? Optional.of(like(shape)) : Optional.empty();
    Branches cases =
        m.register("b", shape)
            .resetTo(m.constant(shape, start))
            .when(first.signal, m.constant(shape, fixed))
            .when(second.signal, a.signal);
    return value(
        rest.isPresent() ? cases.otherwise(rest.get().signal) : cases.otherwiseHold(),
        c ->
            latest(c, t -> rest.isPresent() || first.high(t) || second.high(t))
                .map(t -> first.high(t) ? fixed : second.high(t) ? a.at[t] : rest.get().at[t])
                .orElse(start));
  }

  private static Optional<Integer> latest(int before, IntPredicate happened) {
    return IntStream.range(0, before).filter(happened).boxed().max(Integer::compare);
  }
}
