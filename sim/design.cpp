// Binds the driver to one verilated design. Whoever includes this file defines PORTS(IN, OUT),
// which lists every port as IN(name, width) or OUT(name, width), and as 0 or 1 each of
// WAVEFORM, HAND_WRITTEN, HAS_INPUT_LOGIC, DELAYS and, with delays, the longest UNSAFE_DELAY.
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

#define DIRECT (VERILATOR_VERSION_INTEGER == 5006000 && !WAVEFORM && !HAND_WRITTEN)

// In this version, the public entry spends more time on its threads' message queue than a small
// design takes. With one thread the queue stays empty, so after the first call it can be passed by.
static inline void evaluate() {
#if DIRECT
  if (cycle > 0) return Vtop___024root___eval(top->rootp);
#endif
  top->eval_step();
}

#if DIRECT && !VM_COVERAGE
// Finding out which processes are due takes Verilator longer than running them. In emitted logic
// all are due at a rising clock edge and, outside a reset, at no other time. So there the two
// regions of its scheduler are called directly, and the clock input stays low.
static inline bool isRoutine() { return !top->clk && !top->rst; }

template <typename Triggers>
static inline void raiseAll(Triggers& triggers) {
  std::memset(&triggers, 1, sizeof triggers);
}

static inline void followInputs() {
#if HAS_INPUT_LOGIC
  raiseAll(top->rootp->__VicoTriggered);
  Vtop___024root___eval_ico(top->rootp);
#endif
}

static inline void runProcesses() {
  raiseAll(top->rootp->__VnbaTriggered);
  Vtop___024root___eval_nba(top->rootp);
}
#else
static inline bool isRoutine() { return false; }
static inline void followInputs() {}
static inline void runProcesses() {}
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
  evaluate();
  for (int level : {0, 1}) {
    advance(1 + level);
    top->rst = level;
    evaluate();
  }
}

void close(const char* coverage) {
  abandon();
  top->final();
#if VM_COVERAGE
  context->coveragep()->write(coverage);
#endif
}

// Kept out of line, so that the routine cycle saves no registers for them.
__attribute__((noinline)) static void lowerClock(bool reset) {
  top->rst = reset;
  top->clk = 0;
  evaluate();
  advance(5000);
  dump(0);
}

__attribute__((noinline)) static void raiseClock() {
  top->clk = 1;
  evaluate();
  advance(10000);
  dump(5);
#if VM_COVERAGE
  // The step from the random power-up state into the first reset toggles bits that no stimulus does.
  if (cycle == 0) context->coveragep()->zero();
#endif
}

void settle(bool reset) { !reset && isRoutine() ? followInputs() : lowerClock(reset); }

void tick() {
  isRoutine() ? runProcesses() : raiseClock();
  cycle = cycle + 1;
}

void tickAndSettle() {
  tick();
  if (!isRoutine()) lowerClock(false);
}

int64_t passWhileLow(const uint8_t* first, const uint8_t* second, int64_t most) {
  int64_t passed = 0;
  for (; passed < most && !(*first | *second); passed++) tickAndSettle();
  return passed;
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
