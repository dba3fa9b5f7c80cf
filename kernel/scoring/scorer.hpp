// The part of the tuned strategy that is compiled for each width of vector, and the choice of one.
#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "../model/move.hpp"
#include "../shaking/ride.hpp"
#include "record.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define PALLETIZER_X86 1
#endif

namespace palletizer {

struct Packing;

// All that a move's fitness comes from.
struct Explanation {
  float fitness;
  Features<Context> context;
  Features<MoveFeature> features;
};

// `Packing` describes the methods.
struct Scorer {
  virtual ~Scorer() = default;
  virtual vector<Move> best_moves(Packing&, int wanted, bool thorough) = 0;
  virtual double value(Packing&) = 0;
  virtual std::optional<Explanation> explain(Packing&, const Move&) = 0;

  // This follows the `best_moves` that found the moves.
  virtual Record record(Packing&, const vector<Move>& moves, int pick) = 0;

  // What the ride does to each version. Their number must suit the widest vector.
  virtual vector<Upset> take(const Ride&, const vector<Version>&) = 0;
};

namespace lanes4 {
std::unique_ptr<Scorer> make_scorer();
}
namespace lanes8 {
std::unique_ptr<Scorer> make_scorer();
}
namespace lanes16 {
std::unique_ptr<Scorer> make_scorer();
}

inline std::atomic<int> lane_limit{16};

// The widest that the processor and the limit allow.
inline std::unique_ptr<Scorer> make_scorer([[maybe_unused]] int limit) {
#if PALLETIZER_X86
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (limit >= 16 && avx512) {
    return lanes16::make_scorer();
  }
  if (limit >= 8 && avx2) {
    return lanes8::make_scorer();
  }
#endif
  return lanes4::make_scorer();
}

// This thread's scorer, which keeps its memory from one call to the next.
inline Scorer& scorer() {
  thread_local std::unique_ptr<Scorer> made;
  thread_local int made_for = 0;
  if (made_for != lane_limit) {
    made_for = lane_limit;
    made = make_scorer(made_for);
  }
  return *made;
}

}  // namespace palletizer
