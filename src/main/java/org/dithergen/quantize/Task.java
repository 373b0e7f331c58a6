package org.dithergen.quantize;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.OptionalDouble;

/** A job while its tensor is rounded: how far it has been read, and where its results go. */
final class Task {
  final Job job;
  final RoundingEngine engine;
  final TensorErrors errors = new TensorErrors();

  /** The steps that its chunks take in their order, besides the reading. */
  final Turns deciding = new Turns();

  final Turns writing = new Turns();

  private final OutputStream out;
  private final OutputStream scales;
  private final OutputStream inverses;
  private final int size;
  private long pieces;
  private double factor = 1;

  /** Given where its elements go, the codes of its scales, and the inverses of its factors. */
  Task(
      Job job,
      RoundingEngine engine,
      OutputStream out,
      OutputStream scales,
      OutputStream inverses) {
    this.job = job;
    this.engine = engine;
    this.out = Bands.writing(out, job.layout().groups(), job.written());
    this.scales = scales;
    this.inverses = inverses;
    size = Chunk.size(job.conversion());
  }

  /** One whose results are only counted. */
  Task(Job job, RoundingEngine engine) {
    this(
        job,
        engine,
        OutputStream.nullOutputStream(),
        OutputStream.nullOutputStream(),
        OutputStream.nullOutputStream());
  }

  /** Its factors, given the greatest size in each of their tiles. */
  TileCursor factors(TileCursor.Numbers sizes) throws IOException {
    TileGrid grid = job.factorGrid();
    double largest = job.recipe().largest();
    ByteBuffer inverse = ByteBuffer.allocate(Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    TileCursor.Numbers factors =
        () -> {
          Optional<Factors> rule = job.recipe().factors;
          factor =
              rule.isPresent() ? rule.get().of(grid.values() == 0 ? 0 : sizes.next(), largest) : 1;
          inverses.write(inverse.putFloat(0, Factors.inverse(factor)).array());
          return factor;
        };
    if (grid.values() == 0 && grid.tiles() > 0) {
      factors.next();
    }
    return new TileCursor(grid, factors);
  }

  /** The tensor's factor, if it has just one. */
  OptionalDouble factor() {
    return job.recipe().factors.filter(own -> own.tile().equals(Tile.TENSOR)).isPresent()
        ? OptionalDouble.of(factor)
        : OptionalDouble.empty();
  }

  long piecesLeft() {
    return TileGrid.covering(job.layout().samples(), size) - pieces;
  }

  long valuesRead() {
    return job.layout().valuesBefore(Math.min(job.layout().samples(), pieces * size));
  }

  /** Reads the next piece, and returns its number. */
  long read(Chunk chunk, InputStream in, TileCursor factors) throws IOException {
    chunk.read(job, pieces * size, in, factors);
    return pieces++;
  }

  /** Takes a piece that has been read through its other steps. */
  void round(Chunk chunk, long number) throws IOException {
    chunk.spread(job);
    engine.prepare(chunk.batch, chunk.samples());
    deciding.take(number, () -> engine.round(chunk.batch, chunk.samples()));
    engine.finish(chunk.batch, chunk.samples());
    TensorErrors own = chunk.gather(job);
    writing.take(
        number,
        () -> {
          chunk.write(job, out, scales);
          errors.add(own);
        });
  }
}
