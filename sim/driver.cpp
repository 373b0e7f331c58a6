// The one driver for every verilated design: simulation WAVEFORM_PATH COVERAGE_PATH
//
// It reads requests on stdin and replies on stdout, in little-endian 64-bit words. A list is its
// length and then its items; a port is its index.
//
//   greeting  seed, first and last cycle to dump, milliseconds that a cycle may take, list of input
//             channels, list of output channels; a channel is its valid port, its ready port or -1,
//             its burst, a list of data ports
//   1         reset for one cycle; only the first replies, with a length and so many bytes of reports
//   2         count, then that many packed rows of inputs; replies with rows of outputs and a word
//   3         an episode (see Episode.java and playEpisode below); replies with an Outcome
//   4         as 1; replies with the cycle, and with the readys and valids that the design showed
//   5         count: so many of the coming cycles have a pulse of the reset between their clock edges
//
// checks.cpp describes the reports. EpisodeRun.java plays episodes for the other simulators, and
// draws the same random numbers.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "design.h"

namespace {

enum Request { RESET = 1, CYCLES = 2, EPISODE = 3, WATCHED_RESET = 4, PULSES = 5 };
enum Ending { COMPLETE, CUT, HUNG, VALID_DROPPED, DATA_CHANGED, BURST_BROKEN, SURPLUS };

constexpr uint64_t GOLDEN_GAMMA = 0x9e3779b97f4a7c15;
constexpr size_t CHUNK_CYCLES = 4096;

FILE* replies;
std::vector<design::Port> ports;
uint64_t seed, randomState;

uint64_t mix(uint64_t z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

uint64_t draw() { return mix(randomState += GOLDEN_GAMMA); }

// Lengths that are log-uniform on 1..2^bits; none if bits is negative.
class Lengths {
  uint64_t choices, reciprocal;

 public:
  explicit Lengths(int bits)
      : choices(bits + 1), reciprocal(bits < 0 ? 0 : (uint64_t{1} << 32) / choices + 1) {}

  bool exist() const { return choices > 0; }

  int64_t next() const {
    const uint64_t random = draw();
    // The top 24 bits modulo the choices, of which there are too few for this to be inexact.
    const uint64_t top = random >> 40;
    return 1 + (random & ((uint64_t{1} << (top - (top * reciprocal >> 32) * choices)) - 1));
  }
};

void receive(void* buffer, size_t bytes) {
  if (std::fread(buffer, 1, bytes, stdin) != bytes) std::exit(1);
}

int64_t receive() {
  int64_t word;
  receive(&word, sizeof word);
  return word;
}

void reply(uint64_t word) { std::fwrite(&word, sizeof word, 1, replies); }

void reply(const std::vector<uint64_t>& words) {
  reply(words.size());
  std::fwrite(words.data(), sizeof(uint64_t), words.size(), replies);
}

// Up to 64 bits of a port.
struct Word {
  uint8_t* storage;
  size_t bytes;
  uint64_t mask;

  template <typename T>
  uint64_t load() const {
    T value;
    std::memcpy(&value, storage, sizeof value);
    return value;
  }

  template <typename T>
  void store(T value) const {
    std::memcpy(storage, &value, sizeof value);
  }

  uint64_t get() const {
    if (bytes == 1) return *storage;
    if (bytes == 2) return load<uint16_t>();
    return bytes == 4 ? load<uint32_t>() : load<uint64_t>();
  }

  void set(uint64_t value) const {
    value &= mask;
    if (bytes == 1) return store<uint8_t>(value);
    if (bytes == 2) return store<uint16_t>(value);
    return bytes == 4 ? store<uint32_t>(value) : store<uint64_t>(value);
  }
};

void appendWords(const design::Port& port, std::vector<Word>& words) {
  for (size_t offset = 0; offset < port.bytes; offset += 8) {
    int bits = port.width - 8 * offset;
    uint64_t mask = bits >= 64 ? ~uint64_t{0} : (uint64_t{1} << bits) - 1;
    words.push_back({port.storage + offset, std::min<size_t>(8, port.bytes - offset), mask});
  }
}

std::vector<Word> receivePorts() {
  std::vector<Word> words;
  for (int64_t count = receive(); count > 0; count--) appendWords(ports[receive()], words);
  return words;
}

struct Rhythm {
  Lengths runs{-1}, pauses{-1};
};

struct Stalls {
  Rhythm source, sink;
  bool readyAwaitsValid;
};

struct Channel {
  uint8_t* valid;
  uint8_t* ready;
  int64_t burst;
  std::vector<Word> data;

  int64_t count, taken, leftInBurst;
  Rhythm rhythm;
  bool willing;
  int64_t leftInTurn;
  std::vector<uint64_t> log;

  Channel() {
    valid = ports[receive()].storage;
    int64_t index = receive();
    ready = index < 0 ? nullptr : ports[index].storage;
    burst = receive();
    data = receivePorts();
  }

  void begin(const Rhythm& own) {
    rhythm = own;
    willing = !rhythm.pauses.exist() || draw() >> 63;
    leftInTurn = rhythm.pauses.exist() ? 0 : INT64_MAX;
    count = receive();
    taken = 0;
    leftInBurst = burst;
    log.clear();
  }

  // Whether this cycle lies in a run.
  bool goes() {
    if (--leftInTurn <= 0) {
      willing = !willing;
      leftInTurn = (willing ? rhythm.runs : rhythm.pauses).next();
    }
    return willing;
  }

  bool transfers() {
    if (!*valid || (ready && !*ready)) return false;
    taken++;
    if (--leftInBurst == 0) leftInBurst = burst;
    return true;
  }
};

struct Source : Channel {
  std::vector<uint64_t> beats;
  bool offering;

  void begin(const Stalls& stalls) {
    Channel::begin(stalls.source);
    beats.resize(count * data.size());
    receive(beats.data(), beats.size() * sizeof(uint64_t));
    offering = false;
  }

  void drive() {
    const bool running = goes();
    if (offering) return;
    *valid = offering = (running || leftInBurst != burst) && taken < count;
    const uint64_t* beat = beats.data() + taken * data.size();
    for (const Word& word : data) word.set(offering ? *beat++ : draw());
  }

  bool observe() {
    if (!transfers()) return false;
    log.push_back(uint64_t{design::cycle});
    offering = false;
    return true;
  }
};

struct Sink : Channel {
  bool waiting;

  void begin(const Stalls& stalls) {
    Channel::begin(stalls.sink);
    waiting = false;
  }

  void drive(const Stalls& stalls) {
    if (ready) *ready = goes() && (waiting || !stalls.readyAwaitsValid) && taken != count;
  }

  bool showsTheSame() const {
    const uint64_t* shown = log.data() + log.size() - data.size();
    for (const Word& word : data) {
      if (word.get() != *shown++) return false;
    }
    return true;
  }

  // Returns the rule that the design breaks in this cycle, or COMPLETE.
  Ending observe(bool endless, bool& moved) {
    if (!*valid) return waiting ? VALID_DROPPED : leftInBurst != burst ? BURST_BROKEN : COMPLETE;
    if (taken == count) return endless ? COMPLETE : SURPLUS;
    if (waiting) {
      if (!showsTheSame()) return DATA_CHANGED;
    } else {
      log.push_back(uint64_t{design::cycle});
      for (const Word& word : data) log.push_back(word.get());
    }
    waiting = !transfers();
    // A count below zero stands for any number of beats.
    moved |= !waiting && count >= 0;
    return COMPLETE;
  }
};

std::vector<Source> sources;
std::vector<Sink> sinks;

// Stands in for a vector of one channel, so that the loops over it vanish.
template <typename T>
struct Only {
  T& item;
  T* begin() const { return &item; }
  T* end() const { return &item + 1; }
  static constexpr size_t size() { return 1; }
};

struct Limits {
  int64_t patience, linger, cutAfter;
  bool endless;
};

// Runs an episode to its end, and replies with how it ended.
template <typename Sources, typename Sinks>
void runEpisode(Sources&& sources, Sinks&& sinks, const Stalls stalls, Limits limits,
                const std::vector<Word>& noisy) {
  std::vector<uint64_t> noiseKeys;
  while (noiseKeys.size() < noisy.size()) {
    noiseKeys.push_back(mix(seed + (noiseKeys.size() + 1) * GOLDEN_GAMMA));
  }
  Ending ending = COMPLETE;
  size_t culprit = 0;
  bool done = false;
  for (int64_t elapsed = 1, quiet = 0;; elapsed++) {
    for (Source& source : sources) source.drive();
    for (Sink& sink : sinks) sink.drive(stalls);
    for (size_t i = 0; i < noiseKeys.size(); i++) {
      noisy[i].set(mix(noiseKeys[i] + design::cycle * GOLDEN_GAMMA));
    }
    design::settle(false);
    bool moved = false;
    for (Source& source : sources) moved |= source.observe();
    for (Sink& sink : sinks) {
      ending = sink.observe(limits.endless, moved);
      if (ending != COMPLETE) {
        culprit = &sink - &*sinks.begin();
        break;
      }
    }
    design::tick();
    if (ending != COMPLETE) break;
    quiet = moved ? 0 : quiet + 1;
    if (moved || elapsed == 1) {
      done = true;
      for (const Source& source : sources) done &= source.taken >= source.count;
      for (const Sink& sink : sinks) done &= sink.taken >= sink.count;
    }
    if (elapsed == limits.cutAfter) {
      ending = CUT;
      break;
    }
    if (done ? limits.linger-- <= 0 : quiet > limits.patience) {
      ending = done ? COMPLETE : HUNG;
      break;
    }
  }
  reply(ending);
  reply(culprit);
}

void playEpisode() {
  const Stalls stalls{{Lengths(receive()), Lengths(receive())},
                      {Lengths(receive()), Lengths(receive())},
                      receive() != 0};
  const Limits limits{receive(), receive(), receive(), receive() != 0};
  const std::vector<Word> noisy = receivePorts();
  for (const Word& held : receivePorts()) held.set(receive());
  for (Sink& sink : sinks) sink.begin(stalls);
  for (Source& source : sources) source.begin(stalls);

  if (sources.size() == 1 && sinks.size() == 1) {
    runEpisode(Only<Source>{sources[0]}, Only<Sink>{sinks[0]}, stalls, limits, noisy);
  } else {
    runEpisode(sources, sinks, stalls, limits, noisy);
  }
  reply(design::cycle - 1);
  for (const Source& source : sources) reply(source.log);
  for (const Sink& sink : sinks) reply(sink.log);
}

void playCycles() {
  size_t inputBytes = 0, outputBytes = 0;
  for (const design::Port& port : ports) (port.input ? inputBytes : outputBytes) += port.bytes;
  size_t left = receive();
  const size_t chunk = std::min(left, CHUNK_CYCLES);
  std::vector<uint8_t> inputs(chunk * inputBytes), outputs(chunk * outputBytes);
  while (left > 0) {
    size_t count = std::min(left, chunk);
    receive(inputs.data(), count * inputBytes);
    design::run(inputs.data(), outputs.data(), count);
    std::fwrite(outputs.data(), 1, count * outputBytes, replies);
    left -= count;
  }
  reply(design::cycle);
}

void playReset(bool watched) {
  std::vector<Word> inputs;
  for (const design::Port& port : ports) {
    if (port.input) appendWords(port, inputs);
  }
  for (const Word& word : inputs) word.set(draw());
  const bool first = design::cycle == 0;
  checks::beginReset();
  if (first) design::powerUp();
  design::settle(true);
  if (watched) {
    reply(design::cycle);
    for (const Source& source : sources) {
      if (source.ready) reply(*source.ready);
    }
    for (const Sink& sink : sinks) reply(*sink.valid);
  }
  design::tick();
  const std::string reports = checks::endReset();
  if (first) {
    reply(reports.size());
    std::fwrite(reports.data(), 1, reports.size(), replies);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  // The replies keep the real stdout. Whatever the design prints goes to stderr.
  replies = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
#ifdef F_SETPIPE_SZ
  fcntl(STDIN_FILENO, F_SETPIPE_SZ, 1 << 20);
  fcntl(fileno(replies), F_SETPIPE_SZ, 1 << 20);
#endif

  seed = receive();
  randomState = ~seed;
  const uint64_t firstDumped = receive();
  const uint64_t lastDumped = receive();
  checks::limitCycles(receive());
  ports = design::open(seed, argv[1], firstDumped, lastDumped);
  sources.resize(receive());
  sinks.resize(receive());

  for (int64_t request; std::fread(&request, sizeof request, 1, stdin) == 1;) {
    switch (request) {
      case RESET:
      case WATCHED_RESET: playReset(request == WATCHED_RESET); break;
      case CYCLES: playCycles(); break;
      case EPISODE: playEpisode(); break;
      case PULSES: design::pulses = receive(); break;
      default: return 2;
    }
    std::fflush(replies);
  }
  design::close(argv[2]);
  return 0;
}
