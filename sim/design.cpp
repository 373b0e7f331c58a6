// Binds the driver to one verilated design. Whoever includes this file defines PORTS(IN, OUT),
// which lists every port as IN(name, width) or OUT(name, width), and as 0 or 1 each of
// WAVEFORM, HAND_WRITTEN, DELAYS and, with delays, the longest UNSAFE_DELAY.
#include "design.h"

#include <cstring>

#include "Vtop.h"
#if WAVEFORM
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace design {

volatile uint64_t cycle = 0;
int64_t pulses = 0;

static VerilatedContext* context;
static Vtop* top;

#if WAVEFORM
static VerilatedVcdC* vcd;
static uint64_t firstDumped, lastDumped;

static void dump(int phase) {
  if (cycle >= firstDumped && cycle <= lastDumped) vcd->dump(10 * cycle + phase);
}
#else
static void dump(int) {}
#endif

// In units of the design's time precision, which is at least as fine as the bench's.
static uint64_t ticks(uint64_t picoseconds) {
  for (int precision = context->timeprecision(); precision < -12; precision++) picoseconds *= 10;
  return picoseconds;
}

// Moves to so many picoseconds into the cycle, through whatever is due before then.
static inline void advance(uint64_t picoseconds) {
#if HAND_WRITTEN
  const uint64_t time = ticks(10000 * cycle + picoseconds);
#if DELAYS
  while (top->eventsPending() && top->nextTimeSlot() < time) {
    context->time(top->nextTimeSlot());
    top->eval();
  }
#endif
  context->time(time);
#endif
}

std::vector<Port> open(uint64_t seed, const char* waveform, uint64_t first, uint64_t last) {
  context = new VerilatedContext;
  context->threads(1);
  context->randReset(2);
  // Verilator takes a seed of zero to mean "choose one".
  context->randSeed(static_cast<int>(seed % 0x7ffffffe) + 1);
  context->traceEverOn(WAVEFORM);
  top = new Vtop(context);
#if WAVEFORM
  firstDumped = first;
  lastDumped = last;
  vcd = new VerilatedVcdC;
  top->trace(vcd, 99);
  vcd->set_time_unit("1ns");
  vcd->set_time_resolution("1ns");
  vcd->open(waveform);
#endif
#define DESCRIBE(name, width, input) \
  Port{reinterpret_cast<uint8_t*>(&top->name), sizeof(top->name), width, input},
#define DESCRIBE_IN(name, width) DESCRIBE(name, width, true)
#define DESCRIBE_OUT(name, width) DESCRIBE(name, width, false)
  return {PORTS(DESCRIBE_IN, DESCRIBE_OUT)};
}

void abandon() {
#if WAVEFORM
  vcd->close();
#endif
}

void powerUp() {
#if DELAYS
  // A shorter one is over before the inputs or the clock change again.
  if (UNSAFE_DELAY >= ticks(5000)) checks::report("delay", "", 0, "");
#endif
  top->clk = 0;
  top->rst = 1;
  top->eval();
  for (int level : {0, 1}) {
    advance(1 + level);
    top->rst = level;
    top->eval();
  }
}

void close(const char* coverage) {
  abandon();
  top->final();
#if VM_COVERAGE
  context->coveragep()->write(coverage);
#endif
}

// Shows what began at one nanosecond of the cycle, and changes the reset at a later one.
static void changeReset(int since, int at, bool level) {
  advance(1000 * at);
  dump(since);
  top->rst = level;
  top->eval();
}

void settle(bool reset) {
  top->rst = reset;
  top->clk = 0;
  top->eval();
  const bool pulsed = pulses > 0 && pulses-- && !reset;
  if (pulsed) {
    changeReset(0, 1, true);
    changeReset(1, 3, false);
  }
  advance(5000);
  dump(pulsed ? 3 : 0);
}

void tick() {
  top->clk = 1;
  top->eval();
  advance(10000);
  dump(5);
#if VM_COVERAGE
  // The step from the random power-up state into the first reset toggles bits that no stimulus does.
  if (cycle == 0) context->coveragep()->zero();
#endif
  cycle = cycle + 1;
}

void run(const uint8_t* inputs, uint8_t* outputs, size_t count) {
#define SKIP(name, width)
#define LOAD(name, width)                             \
  std::memcpy(&top->name, inputs, sizeof(top->name)); \
  inputs += sizeof(top->name);
#define STORE(name, width)                             \
  std::memcpy(outputs, &top->name, sizeof(top->name)); \
  outputs += sizeof(top->name);
  while (count-- > 0) {
    PORTS(LOAD, SKIP)
    settle(false);
    PORTS(SKIP, STORE)
    tick();
  }
}

}  // namespace design
