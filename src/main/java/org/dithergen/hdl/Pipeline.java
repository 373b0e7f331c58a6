package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Stages of logic that move on together. Write the logic as if it took no time, and mark where
 * registers go. A signal belongs to the stage in which it is made, and whoever reads it in a later
 * one gets it delayed, so that it is still of the same beat.
 *
 * <pre>{@code
 * Pipeline pipeline = m.pipeline(in, m.sender("out"));
 * Signal product = m.wire("product", a.multiply(b));
 * pipeline.cut();
 * pipeline.output("sum", product.add(c));
 * int latency = pipeline.end();
 * }</pre>
 *
 * <p>Declare an input in the stage in which it comes. A module has at most one pipeline.
 */
public final class Pipeline {
  /** The most stages that can be asked for. */
  @Internal public static final int MOST_STAGES = 32;

  /** The input that a pipeline without streams gains. */
  @Internal public static final String ENABLE = "enable";

  private final ModuleBuilder m;
  private final Draft draft;
  private final Cuts cuts;
  private final Optional<Streams> streams;
  private OptionalInt wanted = OptionalInt.empty();
  private @Nullable Signal enable;
  private @Nullable Signal valid;
  private @Nullable Signal arrives;
  private @Nullable Stages stages;

  private record Streams(Sender out, OutputStage last) {}

  Pipeline(ModuleBuilder m, Draft draft) {
    this.m = m;
    this.draft = draft;
    streams = Optional.empty();
    cuts = draft.startCuts();
  }

  Pipeline(ModuleBuilder m, Draft draft, Signal offered, Consumer<Signal> ready, Sender out) {
    this.m = m;
    this.draft = draft;
    OutputStage last =
        new OutputStage(m, out, "The whole pipeline stands still while a result waits.");
    streams = Optional.of(new Streams(out, last));
    cuts = draft.startCuts();
    enable = cuts.timeless(last.enable());
    ready.accept(enable);
    valid = cuts.flag(offered);
  }

  /**
   * Asks for this latency. The pipeline chooses among all cuts, spare ones too, so that the stages
   * are about equally slow. It keeps the plain cuts if they give this latency and are nearly as
   * fast. Registers for which no cut is left go to the first.
   */
  public Pipeline stages(int latency) {
    requireOpen();
    if (latency < fixedStages() || latency > MOST_STAGES) {
      throw draft.error(
          "this pipeline can have %s..%s stages, not %s"
              .formatted(fixedStages(), MOST_STAGES, latency));
    }
    wanted = OptionalInt.of(latency);
    return this;
  }

  /** Ends a stage here, unless {@link #stages} leads to another choice. */
  public Pipeline cut() {
    return mark(Cuts.Kind.USUAL);
  }

  /** Marks where a stage may end if {@link #stages} is called. */
  public Pipeline spareCut() {
    return mark(Cuts.Kind.SPARE);
  }

  /**
   * Ends so many stages whatever is chosen: to wait for an instance or a RAM, whose output is then
   * read with {@link #now}.
   */
  public Pipeline skip(int count) {
    if (count < 0) {
      throw draft.error("cannot skip " + count + " stages; a pipeline only goes forward");
    }
    for (int stage = 0; stage < count; stage++) {
      mark(Cuts.Kind.CERTAIN);
    }
    return this;
  }

  /**
   * Returns a signal of any stage as it is in this cycle, and makes it one of the present stage.
   */
  public Signal now(Signal value) {
    requireOpen();
    draft.requireOwn(value);
    return cuts.undelayed(value);
  }

  /**
   * Returns whether the pipeline moves on at the coming clock edge. It is the same in every stage.
   */
  public Signal enable() {
    if (enable == null) {
      requireOpen();
      enable = cuts.timeless(m.comment("Moves the pipeline on.").input(ENABLE, 1));
    }
    return enable;
  }

  /**
   * Returns whether a beat leaves the present stage at the coming clock edge, which is when a
   * stage's own state should change.
   */
  public Signal advance() {
    return valid().and(enable());
  }

  /** Whether the present stage has a beat. */
  @Internal
  public Signal valid() {
    requireOpen();
    if (valid == null) {
      throw draft.error(
          "only a pipeline between two streams knows of beats; start it with pipeline(in, out)");
    }
    return draft.current(valid);
  }

  /** From here on the beats are those that this flag marks, as when they come back from a store. */
  @Internal
  public void resume(Signal present) {
    valid = cuts.flag(now(present));
  }

  /**
   * Declares a data port of the outgoing stream, given its value in the last stage. A register
   * holds it, which counts as a stage. It is 0 after a reset, and changes only with a beat.
   */
  public Pipeline output(String port, Signal value) {
    requireOpen();
    String comment = draft.takeComment();
    if (arrives == null) {
      arrives = m.comment("A result comes to the ports.").wire("arrives", advance());
    }
    Register held = m.register(port, value.shape()).resetTo(0).nextWhen(arrives, value);
    m.comment(comment);
    streams.orElseThrow().out.data(port, held);
    return this;
  }

  /**
   * Places the registers and returns the latency. From here on no signal is delayed. Building the
   * module does the same.
   */
  public int end() {
    if (stages == null) {
      Optional<Signal> present = streams.map(unused -> valid());
      List<Integer> registers = wanted.isPresent() ? chosen(wanted.getAsInt()) : cuts.usual();
      boolean moves = registers.stream().anyMatch(count -> count > 0);
      stages =
          cuts.place(
              registers, moves ? enable() : m.constant(1, 1), streams.map(own -> own.last.flag()));
      streams.ifPresent(own -> own.last.fill(present.orElseThrow()));
    }
    return stages.latency();
  }

  Stages placed() {
    end();
    return requireNonNull(stages);
  }

  private List<Integer> chosen(int latency) {
    int free = latency - fixedStages();
    if (free < 0 || (free > 0 && cuts.count(Cuts.Kind.USUAL) + cuts.count(Cuts.Kind.SPARE) == 0)) {
      throw draft.error(
          "this pipeline has %s stage(s) that are not a matter of choice, and cannot have %s; %s"
              .formatted(
                  fixedStages(),
                  latency,
                  free < 0 ? "ask for more" : "mark a place with cut() or spareCut()"));
    }
    return cuts.choose(free);
  }

  private int fixedStages() {
    return cuts.count(Cuts.Kind.CERTAIN) + (streams.isPresent() ? 1 : 0);
  }

  private Pipeline mark(Cuts.Kind kind) {
    requireOpen();
    if (arrives != null) {
      throw draft.error("no cut can follow output(); move it before that");
    }
    cuts.mark(kind);
    return this;
  }

  private void requireOpen() {
    draft.requireOpen();
    if (stages != null) {
      throw draft.error("the pipeline has ended; move this before end()");
    }
  }
}
