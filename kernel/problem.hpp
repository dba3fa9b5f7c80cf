// The values that the kernel works on. Lengths are millimetres, masses kilograms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace palletizer {

using std::clamp, std::max, std::min, std::vector;
using Size = std::array<int, 3>;

struct Rect {
  int x0, y0, x1, y1;
  int length() const { return x1 - x0; }
  int width() const { return y1 - y0; }
  double area() const { return double(length()) * width(); }
  bool overlaps(Rect o) const { return (x0 < o.x1) & (o.x0 < x1) & (y0 < o.y1) & (o.y0 < y1); }
  bool holds(Rect o) const { return (x0 <= o.x0) & (o.x1 <= x1) & (y0 <= o.y0) & (o.y1 <= y1); }
  Rect meet(Rect o) const { return {max(x0, o.x0), max(y0, o.y0), min(x1, o.x1), min(y1, o.y1)}; }
  Rect join(Rect o) const { return {min(x0, o.x0), min(y0, o.y0), max(x1, o.x1), max(y1, o.y1)}; }
};
constexpr int kFar = 1 << 28;
constexpr Rect kNowhere{kFar, kFar, -kFar, -kFar};  // joins to nothing

struct Item {
  int length, width, height;  // length >= width
  bool may_tip;
  double weight, max_load;
  int kind;  // items of one kind are interchangeable
  double area() const { return double(length) * width; }
  double volume() const { return area() * height; }
  bool same_size(const Item& o) const {
    return (length == o.length) & (width == o.width) & (height == o.height);
  }
  int narrowest() const { return may_tip ? min(width, height) : width; }
  int lowest() const { return may_tip ? min(width, height) : height; }

  // The size in each of the paper's six orientations; false if it is barred or a repeat.
  bool turned(int turn, Size& size) const {
    const int l = length, w = width, h = height;
    if (turn > 1 && (!may_tip || h == (turn < 4 ? w : l) || (turn > 3 && l == w))) return false;
    size = turn < 2 ? Size{l, w, h} : turn < 4 ? Size{l, h, w} : Size{w, h, l};
    if (turn % 2) std::swap(size[0], size[1]);
    return turn % 2 == 0 || size[0] != size[1];
  }
};

struct Move {
  int x, y, z, dx, dy, dz;
  int slot = 0, kind = 0, turn = 0;  // slot: the box's place in the queue
  float score = 0;
  Rect base() const { return {x, y, x + dx, y + dy}; }
  int top() const { return z + dz; }
  double volume() const { return double(dx) * dy * dz; }
};

// In the order of checking: the last one that any point reaches is what blocks a box.
enum class Refusal {
  weight, room, centre_of_gravity, support, overhang, unreachable, reach, gripper,
  equilibrium, crush, acceleration, none
};

struct Problem {
  Size size;
  double max_weight, pallet_weight, min_support, max_overhang, cog_zone;
  double tilt;  // sideways acceleration over gravity
  int tolerance, gap, gripper_length, gripper_width, reach;
  Size shoulder;
  vector<Move> unreachable;
};

}  // namespace palletizer
