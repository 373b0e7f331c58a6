package org.dithergen.sim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import org.dithergen.Internal;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.sim.driver.Session;
import org.dithergen.support.AtomicFile;
import org.jspecify.annotations.Nullable;

/** A running design that has just been reset. Close it to end the simulator. */
public final class Simulation implements AutoCloseable {
  private final Module module;
  private final Session session;
  private final List<Check> covers;
  private final @Nullable AtomicFile waveform;
  private boolean closed;

  Simulation(Module module, Session session, @Nullable AtomicFile waveform, List<Check> covers) {
    this.covers = covers;
    this.module = module;
    this.session = session;
    this.waveform = waveform;
  }

  /** Returns a batch of cycles to fill in and {@link #run}. */
  public Cycles cycles(int count) {
    return new Cycles(module, count);
  }

  /**
   * Runs a batch, continuing from the last one, and fills in its outputs.
   *
   * @throws MismatchError if Icarus finds X or Z on an output, or a check fails
   * @throws ToolException if the simulator dies
   */
  public void run(Cycles batch) {
    if (!batch.module.ports().equals(module.ports())) {
      throw new IllegalArgumentException(
          "the batch was made for " + batch.module + "; use cycles()");
    }
    session().run(batch.inputs, batch.outputs, batch::unknown);
  }

  /** Holds the reset for one cycle, with random bits on every input. */
  public void reset() {
    session().reset();
  }

  /** Returns the simulator's name and version. */
  public String simulator() {
    return session.description();
  }

  /** Returns the last 16 KiB that the design has printed; all is in once this is closed. */
  public String log() {
    return session.log();
  }

  /** The covers that were reached; all are in once this is closed. */
  @Internal
  public Set<Check> covered() {
    return session.covered();
  }

  /** The back end, for running episodes. */
  @Internal
  public Session session() {
    if (closed) {
      throw new IllegalStateException("the simulation is closed; start() another");
    }
    return session;
  }

  /**
   * Ends the simulator and puts the waveform, if one was asked for, in its place.
   *
   * @throws MismatchError if a check in a final block of outside Verilog fails, or a cover that is
   *     required was never reached
   */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (AtomicFile file = waveform) {
      try {
        session.close();
      } finally {
        if (file != null) {
          file.commit();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (Check cover : covers) {
      if (!covered().contains(cover)) {
        throw new MismatchError(cover.location() + ": cover never reached: " + cover.message());
      }
    }
  }
}
