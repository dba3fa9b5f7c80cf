// The arm's tool, and the ways in which it can hold a box.
#pragma once

#include <optional>

#include "../model/problem.hpp"

namespace palletizer {

// One way to hold a box.
struct Grip {
  std::array<int, 2> offset;  // mm, from the centre of the box's top to the tool's
  Rect outline;               // of the tool, in half millimetres so that centres are whole
};

class Tool {
 public:
  explicit Tool(const Settings& settings)
      : length_(settings["gripper_length"]),
        width_(settings["gripper_width"]),
        reach_(settings["reach"]),
        shoulder_{settings["shoulder_x"], settings["shoulder_y"], settings["shoulder_z"]} {}

  bool has_size() const { return length_ > 0; }

  // The first grip within reach that passes the test: centred, or else flush with one or two of
  // the box's edges. The tool's length lies along the longer side of the top.
  template <class Test>
  std::optional<Grip> find_grip(const Move& move, Test test) const {
    constexpr int kShifts[9][2] = {{0, 0}, {1, 0},  {0, 1},  {-1, 0}, {0, -1},
                                   {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    const int dx = move.dx >= move.dy ? length_ : width_;
    const int dy = move.dx >= move.dy ? width_ : length_;
    const int play_x = max(0, dx - move.dx) / 2;
    const int play_y = max(0, dy - move.dy) / 2;
    for (const auto& [shift_x, shift_y] : kShifts) {
      if ((shift_x && !play_x) || (shift_y && !play_y)) {
        continue;
      }
      const std::array<int, 2> offset{shift_x * play_x, shift_y * play_y};
      const int x = 2 * (move.x + offset[0]) + move.dx;
      const int y = 2 * (move.y + offset[1]) + move.dy;
      const Grip grip{offset, {x - dx, y - dy, x + dx, y + dy}};
      if (reaches(x / 2.0, y / 2.0, move.top()) && test(grip)) {
        return grip;
      }
    }
    return std::nullopt;
  }

 private:
  bool reaches(double x, double y, double z) const {
    x -= shoulder_[0];
    y -= shoulder_[1];
    z -= shoulder_[2];
    return reach_ == 0 || x * x + y * y + z * z <= reach_ * reach_;
  }

  int length_;    // mm; 0: it takes no room
  int width_;     // mm
  double reach_;  // mm from the shoulder; 0: no limit
  std::array<double, 3> shoulder_;
};

}  // namespace palletizer
