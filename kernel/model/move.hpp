// A box in a place.
#pragma once

#include "geometry.hpp"

namespace palletizer {

struct Move {
  int x, y, z;      // mm, the lowest corner
  int dx, dy, dz;   // mm, along the pallet's axes
  int slot = 0;     // the box's place in the queue
  int kind = 0;     // the box's `Item::kind`
  int turn = 0;     // its orientation
  float score = 0;  // its fitness

  Rect base() const { return {x, y, x + dx, y + dy}; }
  int top() const { return z + dz; }
  double volume() const { return double(dx) * dy * dz; }

  bool same_place(const Move& other) const {
    return x == other.x && y == other.y && z == other.z && dx == other.dx && dy == other.dy &&
           dz == other.dz;
  }
};

}  // namespace palletizer
