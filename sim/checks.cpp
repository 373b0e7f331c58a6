// Verilator's runtime, changed so that a design's own checks reach the driver.
#include <cstdarg>
#include <cstdio>
#include <cstring>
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
  design::report("check", file, line, lastPrinted.c_str());
  lastPrinted.clear();
}

void vl_finish(const char* file, int line, const char*) { design::report("check", file, line, ""); }

void vl_warn(const char* file, int line, const char*, const char* message) {
  if (std::strstr(message, "$readmem file not found")) design::report("data", file, line, "");
  std::printf("%%Warning: %s:%d: %s\n", file, line, message);
}
