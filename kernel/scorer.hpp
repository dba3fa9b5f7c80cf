// The part of the tuned strategy that is compiled for each width of vector, and the choice of one.
#pragma once

#include <atomic>
#include <memory>

#include "problem.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define PALLETIZER_X86 1
#endif

namespace palletizer {

struct Packing;

// The methods are those of `Packing`. `write_down` follows the `best_moves` that found the moves.
struct Scorer {
  virtual ~Scorer() = default;
  virtual vector<Move> best_moves(Packing&, int wanted, bool thorough) = 0;
  virtual double value(Packing&) = 0;
  virtual void write_down(Packing&, const vector<Move>& moves, int pick) = 0;
};

namespace lanes4 { std::unique_ptr<Scorer> make_scorer(); }
namespace lanes8 { std::unique_ptr<Scorer> make_scorer(); }
namespace lanes16 { std::unique_ptr<Scorer> make_scorer(); }

inline std::atomic<int> lane_limit{16};

// This thread's scorer: the widest that the processor and the limit allow.
inline Scorer& scorer() {
  thread_local std::unique_ptr<Scorer> one;
  thread_local int limit = 0;
  if (std::exchange(limit, lane_limit) == lane_limit) return *one;
#if PALLETIZER_X86
  if (limit >= 16 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("bmi"))
    return *(one = lanes16::make_scorer());
  if (limit >= 8 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
    return *(one = lanes8::make_scorer());
#endif
  return *(one = lanes4::make_scorer());
}

}  // namespace palletizer
