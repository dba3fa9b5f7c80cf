// Eight floats at a time. The order of the arithmetic is fixed, so every machine agrees.
#pragma once

// The hottest loops are compiled twice and picked at load time, so the build runs on any x86-64.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define VECTORISED
#endif
#pragma GCC diagnostic ignored "-Wpsabi"  // the functions below are always inlined

namespace palletizer {

using Lanes = float __attribute__((vector_size(32), aligned(4), may_alias));
#define LANEWISE __attribute__((always_inline)) inline
LANEWISE Lanes all(float x) { return Lanes{x, x, x, x, x, x, x, x}; }
LANEWISE Lanes at(const float* values) { return *reinterpret_cast<const Lanes*>(values); }
LANEWISE Lanes least(const Lanes& a, const Lanes& b) { return a < b ? a : b; }
LANEWISE Lanes most(const Lanes& a, const Lanes& b) { return a > b ? a : b; }
LANEWISE Lanes size(const Lanes& a) { return most(a, -a); }
LANEWISE float sum(const Lanes& a) {
  return ((a[0] + a[4]) + (a[1] + a[5])) + ((a[2] + a[6]) + (a[3] + a[7]));
}
LANEWISE float least(const Lanes& a) {
  float found = a[0];
  for (int i = 1; i < 8; ++i) found = a[i] < found ? a[i] : found;
  return found;
}

}  // namespace palletizer
