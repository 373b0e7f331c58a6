// Whatever ends a run early: a design's own checks, for which Verilator's runtime is compiled here
// with other hooks, and a cycle that does not end.
//
// A report is a line of fields that each start with byte 1: kind, cycle, line, file, text.
// DriverReport.java reads it.
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cinttypes>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <set>
#include <string>

#include "design.h"

// The message of a failed assertion is printed just before the stop that follows it.
static std::string lastPrinted;

static int printAndRemember(const char* format, ...) {
  va_list arguments, again;
  va_start(arguments, format);
  va_copy(again, arguments);
  lastPrinted.resize(std::vsnprintf(nullptr, 0, format, arguments));
  std::vsnprintf(&lastPrinted[0], lastPrinted.size() + 1, format, again);
  va_end(again);
  va_end(arguments);
  return std::fwrite(lastPrinted.data(), 1, lastPrinted.size(), stdout);
}

#define VL_PRINTF printAndRemember
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_WARN
#include "verilated.cpp"

void vl_stop(const char* file, int line, const char*) {
  checks::report("check", file, line, lastPrinted.c_str());
  lastPrinted.clear();
}

void vl_finish(const char* file, int line, const char*) { checks::report("check", file, line, ""); }

void vl_warn(const char* file, int line, const char*, const char* message) {
  if (std::strstr(message, "$readmem file not found")) checks::report("data", file, line, "");
  std::printf("%%Warning: %s:%d: %s\n", file, line, message);
}

namespace checks {

constexpr int WATCH_MILLISECONDS = 100;

static bool resetting;
static std::string powerUpReports;
static int64_t cycleTimeout;

void beginReset() { resetting = true; }

std::string endReset() {
  resetting = false;
  return std::move(powerUpReports);
}

void report(const char* kind, const char* file, int line, const char* text) {
  static std::set<std::string> places;
  const std::string place = '\1' + std::to_string(line) + '\1' + file;
  if (resetting && (design::cycle > 0 || !places.insert(place).second)) return;
  std::string said = std::string(text).substr(0, 2000);
  std::replace_if(said.begin(), said.end(), [](unsigned char c) { return c < ' '; }, ' ');
  const std::string fields =
      std::string("\1") + kind + '\1' + std::to_string(design::cycle) + place + '\1' + said + '\n';
  if (resetting) {
    powerUpReports += fields;
    return;
  }
  design::abandon();
  std::fflush(stdout);
  std::fprintf(stderr, "\n%s", fields.c_str());
  _exit(1);
}

// Runs on CPU time, so it stays quiet while the driver waits for requests.
static void watch(int) {
  static uint64_t seen;
  static int64_t spent;
  spent = design::cycle == seen ? spent + WATCH_MILLISECONDS : 0;
  seen = design::cycle;
  if (spent > cycleTimeout) {
    char fields[64];
    const char* format = "\n\1slow\1%" PRIu64 "\1%d\1\1\n";
    write(STDERR_FILENO, fields, std::snprintf(fields, sizeof fields, format, seen, 0));
    _exit(1);
  }
}

void limitCycles(int64_t milliseconds) {
  cycleTimeout = milliseconds;
  signal(SIGVTALRM, watch);
  const timeval period = {0, 1000 * WATCH_MILLISECONDS};
  const itimerval timer = {period, period};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

}  // namespace checks
