// Sizes and rectangles, in whole millimetres.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace palletizer {

using std::clamp;
using std::max;
using std::min;
using std::vector;

using Size = std::array<int, 3>;  // along x, y and z

// The tests use `&` in place of `&&`: they are hot, and their branches cannot be predicted.
struct Rect {
  int x0, y0, x1, y1;

  int length() const { return x1 - x0; }
  int width() const { return y1 - y0; }
  double area() const { return double(length()) * width(); }

  bool overlaps(Rect other) const {
    return (x0 < other.x1) & (other.x0 < x1) & (y0 < other.y1) & (other.y0 < y1);
  }

  bool holds(Rect other) const {
    return (x0 <= other.x0) & (other.x1 <= x1) & (y0 <= other.y0) & (other.y1 <= y1);
  }

  // What the two share. Where they do not overlap, a side is 0 or negative.
  Rect meet(Rect other) const {
    return {max(x0, other.x0), max(y0, other.y0), min(x1, other.x1), min(y1, other.y1)};
  }

  // The rectangle round both.
  Rect join(Rect other) const {
    return {min(x0, other.x0), min(y0, other.y0), max(x1, other.x1), max(y1, other.y1)};
  }

  Rect grown(int margin) const { return {x0 - margin, y0 - margin, x1 + margin, y1 + margin}; }
};

constexpr int kFar = 1 << 28;                       // beyond any pallet
constexpr Rect kNowhere{kFar, kFar, -kFar, -kFar};  // adds nothing to a join

// The golden ratio's share of 2^64. Multiplying by it spreads near numbers far apart.
constexpr uint64_t kHashFactor = 0x9E3779B97F4A7C15ull;

// Every bit of the result depends on every bit of `x`.
inline uint64_t mixed(uint64_t x) {
  x *= kHashFactor;
  return (x ^ x >> 32) * kHashFactor;
}

}  // namespace palletizer
