package org.dithergen.catalog.contract;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.dithergen.blocks.BlockBuilder;

/**
 * What a block's parameters lead to: the hardware, and all that is promised of it.
 *
 * @param calculation the behaviour again, if it is to turn numbers into numbers
 * @param bounds absent for a block that makes no error
 * @param operatorBiases for each operator that is not linear, the most bias that a use of it can
 *     have
 * @param biasObstacle why running every entropy word would not give the exact bias, and the mend
 * @param notes Markdown for the datasheet; often empty
 */
public record Contract(
    BlockBuilder hardware,
    Protocol protocol,
    Behaviour behaviour,
    Optional<Calculation> calculation,
    Optional<Bounds> bounds,
    Map<String, Double> operatorBiases,
    Optional<Claim> claim,
    Optional<RunClaim> runClaim,
    Optional<GroupClaim> groupClaim,
    Optional<Invariants> invariants,
    Optional<Frames> frames,
    Optional<String> biasObstacle,
    Supplier<String> notes) {
  /**
   * A fresh model that gives, for operands, the two frames that meet and the frame that results.
   */
  public interface Frames extends Supplier<Function<long[], boolean[][]>> {}

  /** Starts the contract of a block that makes no error and claims nothing. */
  public static Builder of(BlockBuilder hardware, Protocol protocol, Behaviour behaviour) {
    return new Builder(hardware, protocol, behaviour);
  }

  /** The same for a calculation, which knows its protocol. */
  public static Builder of(BlockBuilder hardware, Calculation calculation) {
    Builder builder = of(hardware, calculation.protocol(), calculation);
    builder.calculation = Optional.of(calculation);
    return builder;
  }

  /** Collects the parts that only some blocks have. */
  public static final class Builder {
    private final BlockBuilder hardware;
    private final Protocol protocol;
    private final Behaviour behaviour;
    private Optional<Calculation> calculation = Optional.empty();
    private Optional<Bounds> bounds = Optional.empty();
    private Map<String, Double> operatorBiases = Map.of();
    private Optional<Claim> claim = Optional.empty();
    private Optional<RunClaim> runClaim = Optional.empty();
    private Optional<GroupClaim> groupClaim = Optional.empty();
    private Optional<Invariants> invariants = Optional.empty();

    private Optional<Frames> frames = Optional.empty();
    private Optional<String> biasObstacle = Optional.empty();
    private Supplier<String> notes = () -> "";

    private Builder(BlockBuilder hardware, Protocol protocol, Behaviour behaviour) {
      this.hardware = hardware;
      this.protocol = protocol;
      this.behaviour = behaviour;
    }

    public Builder bounds(Bounds promised) {
      bounds = Optional.of(promised);
      return this;
    }

    public Builder operatorBiases(Map<String, Double> operators) {
      operatorBiases = operators;
      return this;
    }

    public Builder claim(Optional<Claim> provable) {
      claim = provable;
      return this;
    }

    public Builder runClaim(Optional<RunClaim> provable) {
      runClaim = provable;
      return this;
    }

    public Builder groupClaim(GroupClaim provable) {
      groupClaim = Optional.of(provable);
      return this;
    }

    public Builder invariants(Optional<Invariants> stated) {
      invariants = stated;
      return this;
    }

    public Builder frames(Frames inner) {
      frames = Optional.of(inner);
      return this;
    }

    public Builder biasObstacle(Optional<String> reason) {
      biasObstacle = reason;
      return this;
    }

    public Builder notes(String markdown) {
      return notes(() -> markdown);
    }

    /** For notes that take some work. */
    public Builder notes(Supplier<String> markdown) {
      notes = markdown;
      return this;
    }

    public Contract build() {
      return new Contract(
          hardware,
          protocol,
          behaviour,
          calculation,
          bounds,
          operatorBiases,
          claim,
          runClaim,
          groupClaim,
          invariants,
          frames,
          biasObstacle,
          notes);
    }
  }
}
