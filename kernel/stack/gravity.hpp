// Sideways acceleration is gravity, tilted.
#pragma once

namespace palletizer {

// A stack can topple four ways: towards +x, -x, +y and -y.
constexpr int kWays = 4;
using Ways = float __attribute__((vector_size(4 * kWays)));  // a number for each

constexpr bool along_x(int way) { return way < 2; }
constexpr bool backwards(int way) { return way % 2; }
constexpr int opposite(int way) { return way ^ 1; }
constexpr int axis_of(int way) { return way / 2; }

// One case that a stack must stand: upright (0), or tilted one of the ways (1 to 4).
class Gravity {
 public:
  Gravity(int index, double tilt) : index(index) {
    if (tilted()) {
      (along_x(way()) ? lean_x : lean_y) = backwards(way()) ? -tilt : tilt;
    }
  }

  bool tilted() const { return index > 0; }
  int way() const { return index - 1; }

  // The part of a vector that points the way of the tilt.
  double downhill(double x, double y) const {
    return (along_x(way()) ? x : y) * (backwards(way()) ? -1 : 1);
  }

  int index;
  double lean_x = 0;  // how far a plumb line drifts for each mm that it falls
  double lean_y = 0;
};

}  // namespace palletizer
