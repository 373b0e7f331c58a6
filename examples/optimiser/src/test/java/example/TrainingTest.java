package example;

import static example.Classifier.WEIGHTS;
import static example.Optimiser.FORMAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Testbench;
import org.junit.jupiter.api.Test;

/** Trains the classifier with every update made by the Verilog, under Verilator. */
class TrainingTest {
  private static final int STEPS = 4096;
  private static final int BATCH = 64;
  private static final float RATE = 0.0125f;

  private final Classifier training = Classifier.of("train");
  private final Classifier test = Classifier.of("t10k");
  private final StringBuilder table =
      new StringBuilder(
          "| weights and momentum | test accuracy (%) | training loss |\n|---|---|---|\n");

  /** Changes the weights. */
  private interface Update {
    void apply(float[] weights, float[] gradient, float rate);
  }

  TrainingTest() throws IOException {}

  @Test
  void stochasticRoundingKeepsUpWithFloat32() throws IOException {
    float[] momenta = new float[WEIGHTS];
    float decay = (float) FORMAT.decode(Optimiser.DECAY);
    double exact =
        train(
            "float32",
            (weights, gradient, rate) -> {
              for (int i = 0; i < WEIGHTS; i++) {
                momenta[i] = decay * momenta[i] + gradient[i];
                weights[i] -= rate * momenta[i];
              }
            });
    double stochastic = trainOnRtl("bf16, `stochastic`", true);
    double nearest = trainOnRtl("bf16, `nearest-even`", false);
    System.out.print(table);
    Files.writeString(Path.of("target/training.md"), table);
    assertTrue(nearest - exact > 10 * Math.abs(stochastic - exact), "nearest loses small updates");
  }

  /** The gradients go in on cycles in a row, and each weight comes out a latency later. */
  private double trainOnRtl(String name, boolean stochastic) {
    try (Simulation simulation = Testbench.of(new Optimiser(WEIGHTS, stochastic).build()).start()) {
      Cycles pass = simulation.cycles(WEIGHTS + Optimiser.LATENCY);
      pass.port("out_ready").fill(1);
      pass.port("in_last").set(WEIGHTS - 1, 1);
      for (int i = 0; i < WEIGHTS; i++) {
        pass.port("in_valid").set(i, 1);
      }
      Cycles.Column in = pass.port("gradient");
      Cycles.Column valid = pass.port("out_valid");
      Cycles.Column out = pass.port("weight");
      return train(
          name,
          (weights, gradient, rate) -> {
            pass.port("rate").fill(FORMAT.encode(rate));
            for (int i = 0; i < WEIGHTS; i++) {
              in.set(i, FORMAT.encode(gradient[i]));
            }
            simulation.run(pass);
            for (int i = 0; i < WEIGHTS; i++) {
              assertEquals(1, valid.get(i + Optimiser.LATENCY), "an update a cycle");
              weights[i] = (float) FORMAT.decode(out.get(i + Optimiser.LATENCY));
            }
          });
    }
  }

  /** Every run sees the same batches. Returns the loss in the end. */
  private double train(String name, Update update) {
    Random random = new Random(1);
    float[] weights = new float[WEIGHTS];
    for (int step = 0; step < STEPS; step++) {
      int[] batch = random.ints(BATCH, 0, training.labels().length).toArray();
      update.apply(weights, training.gradient(weights, batch), RATE * (STEPS - step) / STEPS);
    }
    double loss = training.loss(weights);
    table.append(
        String.format(Locale.ROOT, "| %s | %.2f | %.4f |\n", name, test.accuracy(weights), loss));
    return loss;
  }
}
