// What the driver needs of a design. design.cpp provides it for whichever design is compiled in,
// so driver.cpp is compiled once and serves them all.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace design {

// Where Verilator keeps a port: 1, 2, 4 or 8 bytes, or a row of 32-bit words.
struct Port {
  uint8_t* storage;
  size_t bytes;
  int width;
  bool input;
};

// Builds the design with random state. Either path may be empty.
std::vector<Port> open(uint64_t seed, const char* waveform, uint64_t first, uint64_t last);
void close(const char* coverage);

// Completes the waveform of a run that ends in mid-cycle.
void abandon();

// Runs the initial blocks, and gives the reset an edge that needs no clock.
void powerUp();

// A cycle is settle(), after which the outputs may be read, and then tick().
void settle(bool reset);
void tick();

// Runs whole cycles on packed rows of inputs and outputs.
void run(const uint8_t* inputs, uint8_t* outputs, size_t count);

// In so many more cycles, settle() lets the reset act for a while and then releases it.
extern int64_t pulses;

// The number of the present cycle. The watchdog reads it from a signal handler.
extern volatile uint64_t cycle;

}  // namespace design

// What ends a run early; checks.cpp provides it.
namespace checks {

// Outside a reset, writes a report to stderr and exits.
void report(const char* kind, const char* file, int line, const char* text);

// Between these, the run goes on. The reports of the first reset are returned, and later ones dropped.
void beginReset();
std::string endReset();

// Ends the run once a cycle has taken so much CPU time.
void limitCycles(int64_t milliseconds);

}  // namespace checks
