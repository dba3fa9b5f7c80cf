// Several floats at a time. Whatever is in the namespace `WIDE` is compiled once for each width,
// which the including file sets as LANES. No sum runs across lanes, so all give the same results.
#pragma once

#include "../search/packing.hpp"

#if LANES == 16
#define WIDE palletizer::lanes16
#define NATIVE(name) _mm512_##name##_ps
#elif LANES == 8
#define WIDE palletizer::lanes8
#define NATIVE(name) _mm256_##name##_ps
#else
#define WIDE palletizer::lanes4
#endif

namespace WIDE {

constexpr int kLanes = LANES;
using Lanes = float __attribute__((vector_size(4 * kLanes)));
using Wholes = int __attribute__((vector_size(4 * kLanes)));  // also what a comparison gives
using Mask = unsigned;                                        // a bit for each lane
using std::abs;

inline Lanes all(float x) { return x - Lanes{}; }
inline Wholes whole(Lanes a) { return __builtin_convertvector(a, Wholes); }
inline Lanes truncated(Lanes a) { return __builtin_convertvector(whole(a), Lanes); }

#ifdef NATIVE
inline Lanes least(Lanes a, Lanes b) { return NATIVE(min)(a, b); }
inline Lanes most(Lanes a, Lanes b) { return NATIVE(max)(a, b); }
inline Lanes root(Lanes a) { return NATIVE(sqrt)(a); }
#else
inline Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes most(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes root(Lanes a) {
  for (int lane = 0; lane < kLanes; ++lane) {
    a[lane] = std::sqrt(a[lane]);
  }
  return a;
}
#endif

inline Lanes least(Lanes a, float b) { return least(a, all(b)); }
inline Lanes most(Lanes a, float b) { return most(a, all(b)); }
inline Lanes abs(Lanes a) { return Lanes(Wholes(a) & 0x7fffffff); }

// 1 where the test holds, and 0 elsewhere.
inline Lanes count(Wholes test) { return test ? all(1) : all(0); }

// `value` where the test holds, and 0 elsewhere.
inline Lanes where(Wholes test, Lanes value) { return test ? value : all(0); }

// Brings any number between -1 and 1, and keeps the order.
template <class Number>
Number squash(Number x) {
  return x / (1 + abs(x));
}

// The lanes in which `a < b`.
inline Mask below(Lanes a, Lanes b) {
#if LANES == 16
  return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#elif LANES == 8
  return _mm256_movemask_ps(Lanes(a < b));
#else
  const Wholes bits = (a < b) & Wholes{1, 2, 4, 8};
  return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

inline Mask positive(Lanes a) { return below(Lanes{}, a); }

// Take the lowest lane off a mask, and say which it was.
inline int pop(Mask& lanes) {
  const int lowest = __builtin_ctz(lanes);
  lanes &= lanes - 1;
  return lowest;
}

// Entries of a table of `size`, with each index cut to a whole number within it.
inline Lanes look_up(const float* table, int size, Lanes index) {
  const Wholes at = whole(least(most(index, 0), size - 1));
#if LANES == 16
  return _mm512_mask_i32gather_ps(index, 0xffff, __m512i(at), table, 4);
#else
  for (int lane = 0; lane < kLanes; ++lane) {
    index[lane] = table[at[lane]];
  }
  return index;
#endif
}

}  // namespace WIDE
