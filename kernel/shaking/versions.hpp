// Versions of a stack as it may really have been built.
#pragma once

#include "../model/problem.hpp"
#include "../model/scatter.hpp"
#include "ride.hpp"

namespace palletizer {

// Each error is drawn evenly, up to these shares of the size tolerance.
constexpr float kCartonError = 1 / 3.0f;   // between cartons of one kind
constexpr float kScannerError = 2 / 3.0f;  // in a measured edge
constexpr float kArmError = 2 / 3.0f;      // along x and along y

// In mm. Sizes that are said to be exact get this, since a stack that it fells is on the brink.
constexpr int kLeastTolerance = 1;

class Versions {
 public:
  // There is one of the `items` for each of the `boxes`. `seen` are all whose sizes are known.
  Versions(const Problem& problem, const vector<Move>& boxes, const vector<Item>& items,
           const vector<Item>& seen)
      : boxes_(boxes), tolerance_(max(kLeastTolerance, problem.size_tolerance)) {
    Scatter scatter;
    for (const Item& item : seen) {
      scatter.note(item);
    }
    for (size_t box = 0; box < boxes.size(); ++box) {
      const Item& item = items.at(box);
      const float given = item.measured_height(boxes[box].dz);
      heights_.push_back(scatter.is_catalogue() ? Height{given, 0, 0}
                                                : measured(item, boxes[box].dz, seen));
    }
  }

  // A box's errors depend only on the seed and its place in the order, so a stack with one more
  // box has the same versions, and that box.
  vector<Carton> draw(uint64_t seed) const {
    vector<Carton> cartons;
    for (size_t box = 0; box < boxes_.size(); ++box) {
      const Move& planned = boxes_[box];
      const Height& height = heights_[box];
      Dice dice(seed, box);
      Dice of_its_kind(seed, height.kind);
      Carton carton;
      carton.centre[0] = planned.x + planned.dx / 2.0f + error(kArmError, dice);
      carton.centre[1] = planned.y + planned.dy / 2.0f + error(kArmError, dice);
      carton.half[0] = max(1.0f, planned.dx + error(kCartonError, dice) - kRounded) / 2;
      carton.half[1] = max(1.0f, planned.dy + error(kCartonError, dice) - kRounded) / 2;
      const float errors = error(kCartonError, dice) + error(height.doubt, of_its_kind);
      carton.half[2] = max(1.0f, height.likely + errors) / 2;
      carton.centre[2] = rest(carton, cartons) + carton.half[2];
      cartons.push_back(carton);
    }
    return cartons;
  }

 private:
  static constexpr float kRounded =
      1;  // mm that a carton's rounded edges take off each side's length

  struct Height {
    float likely;   // mm
    float doubt;    // of the tolerance, that all of its kind may be off by
    uint64_t kind;  // any number that those share
  };

  // The same numbers with any compiler.
  class Dice {
   public:
    Dice(uint64_t seed, uint64_t name) : state_(mixed(mixed(seed + 1) + name)) {}

    // From -1 to 1.
    float roll() {
      state_ = mixed(state_ + 1);
      return int(state_ >> 48) / 32768.0f - 1;
    }

   private:
    uint64_t state_;
  };

  float error(float share, Dice& dice) const { return share * tolerance_ * dice.roll(); }

  // The mean of its kind says more about a box's height than its own measurement does.
  Height measured(const Item& item, int dz, const vector<Item>& seen) const {
    const int edge = item.edge_of(dz);
    const float own = item.measured_height(dz);
    float sum = 0;
    int count = 0;
    for (const Item& other : seen) {
      if (is_near(item, other)) {
        sum += other.measured_edge(edge);
        ++count;
      }
    }
    const float mean = count > 0 ? sum / count : own;
    const float variance = kCartonError * kCartonError + kScannerError * kScannerError;
    const float real_share = kCartonError * kCartonError / variance;
    const uint64_t kind = mixed(mixed(mixed(item.length) + item.width) + dz);
    return {mean + real_share * (own - mean),
            (1 - real_share) * std::sqrt(variance / max(1, count)), kind};
  }

  bool is_near(const Item& one, const Item& other) const {
    return max({std::abs(one.length - other.length), std::abs(one.width - other.width),
                std::abs(one.height - other.height)}) < tolerance_;
  }

  // Where the next carton comes to rest. It gets past a neighbour that it grazes.
  float rest(const Carton& carton, const vector<Carton>& earlier) const {
    const int planned = boxes_[earlier.size()].z;
    float z = 0;
    for (size_t box = 0; box < earlier.size(); ++box) {
      const Carton& other = earlier[box];
      const auto overlaps = [&](int axis) {
        const float apart = std::abs(carton.centre[axis] - other.centre[axis]);
        return apart < carton.half[axis] + other.half[axis];
      };
      if (boxes_[box].top() <= planned && overlaps(0) && overlaps(1)) {
        z = max(z, other.centre[2] + other.half[2]);
      }
    }
    return z;
  }

  const vector<Move>& boxes_;
  int tolerance_;
  vector<Height> heights_;
};

}  // namespace palletizer
