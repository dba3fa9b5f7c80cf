// A ride: the pallet is pushed sideways, with one version of its stack in each lane.
#pragma once

#include <array>

#include "../model/move.hpp"

namespace palletizer {

// A box as it may really stand. Both are in mm, along x, y and z.
struct Carton {
  std::array<float, 3> centre;
  std::array<float, 3> half;  // of its edges
};

// One version of a stack, and the way that it is pushed.
struct Version {
  vector<Carton> cartons;
  int way;
};

struct Ride {
  vector<Move> boxes;      // as planned, each after all that it stands on
  vector<double> weights;  // kg
  Rect deck;
  double tilt;  // sideways acceleration over gravity
};

// How one version came out of it.
struct Upset {
  float shift = 0;  // mm; the furthest that a box got from its place
  int box = -1;     // which that was
};

}  // namespace palletizer
