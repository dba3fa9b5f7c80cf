// The pallet and its settings. The origin is the start corner, less any overhang.
#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "move.hpp"

namespace palletizer {

constexpr double kGravity = 9.81;  // m/s²

// Every number of `Pallet`, `Rules` and `Arm`, by the name and in the unit of its flag.
class Settings {
 public:
  explicit Settings(std::map<std::string, double> values) : values_(std::move(values)) {}

  double operator[](const std::string& name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) {
      throw std::invalid_argument("there is no setting called " + name);
    }
    return found->second;
  }

 private:
  std::map<std::string, double> values_;
};

// What the geometry and the statics need. Each rule reads its own settings.
struct Problem {
  Problem(const Settings& settings, vector<Move> unreachable)
      : overhang(settings["deck_overhang"]),
        deck{overhang, overhang, overhang + int(settings["pallet.length"]),
             overhang + int(settings["pallet.width"])},
        size{deck.x1 + overhang, deck.y1 + overhang, int(settings["pallet.height"])},
        gap(settings["gap"]),
        tolerance(settings["contact_tolerance"]),
        size_tolerance(settings["size_tolerance"]),
        tilt(settings["max_acceleration"] / kGravity),
        unreachable(std::move(unreachable)) {}

  int overhang;        // mm that a box may reach past the deck
  Rect deck;           // what carries
  Size size;           // the deck with that overhang all round, and the height allowed above it
  int gap;             // mm between neighbours
  int tolerance;       // mm by which a top may be lower and still carry
  int size_tolerance;  // mm by which a box's given edge may be wrong
  double tilt;         // sideways acceleration over gravity
  vector<Move> unreachable;  // places that the arm has failed to reach
};

}  // namespace palletizer
