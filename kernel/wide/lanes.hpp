// Several floats at a time. The files in this folder are compiled once for each width, which the
// including file sets as LANES. No sum runs across lanes, so every width gives the same results.
#pragma once

#include "../packing.hpp"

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
using Wholes = int __attribute__((vector_size(4 * kLanes)));
using std::abs;

inline Lanes all(float x) { return x - Lanes{}; }
inline Wholes whole(Lanes a) { return __builtin_convertvector(a, Wholes); }

#ifdef NATIVE
inline Lanes least(Lanes a, Lanes b) { return NATIVE(min)(a, b); }
inline Lanes most(Lanes a, Lanes b) { return NATIVE(max)(a, b); }
inline Lanes root(Lanes a) { return NATIVE(sqrt)(a); }
#else
inline Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes most(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes root(Lanes a) {
  for (int i = 0; i < kLanes; ++i) a[i] = std::sqrt(a[i]);
  return a;
}
#endif

// A bit for each lane in which `a < b`.
inline unsigned below(Lanes a, Lanes b) {
#if LANES == 16
  return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#elif LANES == 8
  return _mm256_movemask_ps(Lanes(a < b));
#else
  const Wholes bits = (a < b) & Wholes{1, 2, 4, 8};
  return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}
inline unsigned positive(Lanes a) { return below(Lanes{}, a); }

inline Lanes least(Lanes a, float b) { return least(a, all(b)); }
inline Lanes most(Lanes a, float b) { return most(a, all(b)); }
inline Lanes abs(Lanes a) { return Lanes(Wholes(a) & 0x7fffffff); }
inline Lanes count(Wholes test) { return test ? all(1) : all(0); }
template <class Number>
Number squash(Number x) { return x / (1 + abs(x)); }

// Entries of a table of `size`, with each index cut to a whole number within it.
inline Lanes look_up(const float* table, int size, Lanes index) {
  const Wholes at = whole(least(most(index, 0), size - 1));
#if LANES == 16
  return _mm512_mask_i32gather_ps(index, 0xffff, __m512i(at), table, 4);
#else
  for (int i = 0; i < kLanes; ++i) index[i] = table[at[i]];
  return index;
#endif
}

struct alignas(sizeof(Lanes)) Rects {
  Lanes x0, y0, x1, y1;
  Lanes length() const { return x1 - x0; }
  Lanes width() const { return y1 - y0; }
  Lanes area() const { return length() * width(); }
  Rects meet(const Rects& o) const {
    return {most(x0, o.x0), most(y0, o.y0), least(x1, o.x1), least(y1, o.y1)};
  }
  // Grow to hold `o` in the lanes that pass the test.
  void join(Wholes test, const Rects& o) {
    x0 = test ? least(x0, o.x0) : x0, y0 = test ? least(y0, o.y0) : y0;
    x1 = test ? most(x1, o.x1) : x1, y1 = test ? most(y1, o.y1) : y1;
  }
  void set(int lane, Rect r) { x0[lane] = r.x0, y0[lane] = r.y0, x1[lane] = r.x1, y1[lane] = r.y1; }
};

// One rectangle, to be held against many.
struct Shape {
  float x0, y0, x1, y1;
  Shape(Rect r) : x0(r.x0), y0(r.y0), x1(r.x1), y1(r.y1) {}
  Rects spread() const { return {all(x0), all(y0), all(x1), all(y1)}; }
};

// Rows, kept in blocks that have a `Lanes` for each column. Lanes past the last row hold anything.
template <class Block>
class Table {
 public:
  unsigned rows = 0;
  unsigned blocks() const { return (rows + kLanes - 1) / kLanes; }
  int size(unsigned block) const { return min<int>(kLanes, rows - block * kLanes); }
  unsigned live(unsigned block) const { return (1u << size(block)) - 1; }
  Block& operator[](unsigned block) { return blocks_[block]; }
  const Block& operator[](unsigned block) const { return blocks_[block]; }

  void make_room(unsigned more) {
    if (rows + more > room_) blocks_.resize((room_ = 2 * (rows + more)) / kLanes + 1);
  }
  std::pair<Block&, int> add() {
    make_room(1);
    const unsigned row = rows++;
    return {blocks_[row / kLanes], row % kLanes};
  }

 private:
  vector<Block> blocks_;
  unsigned room_ = 0;
};

// Take the lowest bit off a mask, and say which it was.
inline int pop(unsigned& bits) {
  const int lowest = __builtin_ctz(bits);
  bits &= bits - 1;
  return lowest;
}

}  // namespace WIDE
