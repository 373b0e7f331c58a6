package org.dithergen.blocks.signal;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.jspecify.annotations.Nullable;

/** Gives each of the channels that take turns back what it had at its last turn, or at first 0. */
public final class ChannelStore {
  /** More take a RAM. */
  private static final int MOST_IN_REGISTERS = 4;

  private final ModuleBuilder m;
  private final int channels;
  private final Signal accept;
  private final Signal restart;
  private @Nullable Turn turn;

  private record Turn(Signal channel, Signal following, Signal isFirst) {}

  /** Given when a channel has its turn, and when all are to start again. */
  public ChannelStore(ModuleBuilder m, int channels, Signal accept, Signal restart) {
    this.m = m;
    this.channels = channels;
    this.accept = accept;
    this.restart = restart;
  }

  /** The value as it was a turn ago. */
  public Signal earlier(String name, Signal value) {
    if (channels <= MOST_IN_REGISTERS) {
      Signal kept = value;
      for (int ahead = channels - 1; ahead >= 0; ahead--) {
        kept =
            m.register(name + (ahead == 0 ? "" : "_in" + ahead), value.shape())
                .resetTo(0)
                .nextWhen(accept.or(restart), mux(restart, 0, kept));
      }
      return kept;
    }
    Turn now = turn();
    Memory ram =
        m.comment("A word for each channel, read a beat ahead. None is used before it is written.")
            .ram(name + "_ram", value.shape(), channels);
    ram.write(accept, now.channel, value);
    return m.wire(name, mux(now.isFirst, 0, ram.read(name + "_read", accept, now.following)));
  }

  private Turn turn() {
    if (turn == null) {
      Signal moves = accept.or(restart);
      ModuloCounter channel = ModuloCounter.countAhead(m, "channel", channels, moves, restart);
      turn =
          new Turn(
              channel.value(),
              m.wire(
                  "next_channel",
                  mux(channel.last(), 0, m.wire("following_channel", channel.value().add(1)))),
              m.register("first_pass", 1)
                  .resetTo(1)
                  .nextWhen(moves.and(channel.last().or(restart)), restart));
    }
    return turn;
  }
}
