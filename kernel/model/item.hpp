// A box that waits for its place.
#pragma once

#include <optional>

#include "geometry.hpp"

namespace palletizer {

constexpr int kTurns = 6;  // the paper's orientations: three sides up, each turned two ways

// The sides that a box may stand on are a sum of these.
enum Side { kUpright = 1, kOnItsSide = 2, kOnItsEnd = 4 };

// Its place in each order in which boxes may lie on each other. A higher tier belongs lower.
enum Tier { kStackClass, kStop, kTiers };
using Tiers = std::array<int, kTiers>;
constexpr int kNoTier = -1;  // no limit either way
constexpr Tiers kNoTiers{kNoTier, kNoTier};

inline bool outranks(int upper, int lower) { return lower != kNoTier && upper > lower; }

// Whether a box of this weight, in kg, may be of a kind whose usual weight is known.
inline bool weighs_like(double weight, double usual) {
  return std::abs(weight - usual) <= 0.05 * usual + 0.1;
}

struct Item {
  int length;  // mm, at least the width
  int width;
  int height;
  int sides;
  double weight;    // kg
  double max_load;  // kg that may rest on it
  Size excess;      // mm by which each edge was measured longer than it is planned
  Tiers tiers;
  int kind;  // items of one kind are interchangeable

  double area() const { return double(length) * width; }
  double volume() const { return area() * height; }
  double strength() const { return max_load / area(); }  // kg that it carries on each mm²
  double density() const { return weight / volume(); }   // kg/mm³
  bool may_tip() const { return sides != kUpright; }

  // Its least side on the deck, and its least height, in any orientation.
  int narrowest() const { return may_tip() ? min(width, height) : width; }
  int lowest() const {
    return min({sides & kUpright ? height : kFar, sides & kOnItsSide ? width : kFar,
                sides & kOnItsEnd ? length : kFar});
  }

  bool same_size(const Item& other) const {
    return (length == other.length) & (width == other.width) & (height == other.height);
  }

  // Which of its length, width and height is upright, where it is planned to be `dz` tall.
  int edge_of(int dz) const { return dz == height ? 2 : dz == width ? 1 : 0; }

  int measured_edge(int edge) const { return Size{length, width, height}[edge] + excess[edge]; }
  int measured_height(int dz) const { return dz + excess[edge_of(dz)]; }

  // The same but for its measured size, and for a few per cent of its weight.
  bool resembles(const Item& other) const {
    return same_size(other) && sides == other.sides && max_load == other.max_load &&
           tiers == other.tiers && weighs_like(other.weight, weight);
  }

  // Its size in one orientation, unless that is barred or repeats an earlier one.
  std::optional<Size> turned(int turn) const {
    std::optional<Size> size = standing(turn / 2);
    if (!size || turn % 2 == 0) {
      return size;
    }
    const auto [along, across, up] = *size;
    if (along == across) {
      return std::nullopt;
    }
    return Size{across, along, up};
  }

 private:
  // Upright (0), on its long side (1), or on its end (2).
  std::optional<Size> standing(int side) const {
    const bool upright = sides & kUpright;
    const bool on_its_side = sides & kOnItsSide;
    if (side == 0 && upright) {
      return Size{length, width, height};
    }
    if (side == 1 && on_its_side && !(upright && width == height)) {
      return Size{length, height, width};
    }
    const bool repeats = (upright && length == height) || (on_its_side && length == width);
    if (side == 2 && (sides & kOnItsEnd) && !repeats) {
      return Size{width, height, length};
    }
    return std::nullopt;
  }
};

}  // namespace palletizer
