// Takes several versions of one stack on a ride, side by side.
#pragma once

#include "../stack/gravity.hpp"
#include "mover.hpp"

namespace WIDE {

class Simulation {
 public:
  // There is one of the `versions` for each lane.
  Simulation(const Ride& ride, const Version* versions)
      : ride_(ride), versions_(versions), blocks_(ride.boxes.size() + 1) {
    stand_blocks();
    const vector<Pair> pairs = seated_pairs();
    const vector<float> bulks = bulks_of(pairs);
    for (size_t box = 0; box < ride.boxes.size(); ++box) {
      movers_.emplace_back(blocks_[box], ride.boxes[box], ride.weights[box], bulks[box]);
    }
    seat(pairs, bulks);
    for (size_t box = 0; box < ride.boxes.size(); ++box) {
      flank(box, bulks);
    }
  }

  // The stack settles onto its uneven tops, and is then pushed at once with the whole force.
  void run(Upset* upsets) {
    constexpr float kPull = 1000 * kGravity;  // mm/s²
    Lanes gravity[] = {all(0), all(0), all(-kPull)};
    play(kSettling, gravity, upsets);
    for (int lane = 0; lane < kLanes; ++lane) {
      const int way = versions_[lane].way;
      gravity[axis_of(way)][lane] = kPull * (backwards(way) ? -ride_.tilt : ride_.tilt);
    }
    play(kPushing, gravity, upsets);
  }

 private:
  static constexpr int kSettling = 160;    // time steps
  static constexpr int kPushing = 800;     // time steps
  static constexpr int kStepsALook = 20;   // between looks at how far the boxes are
  static constexpr float kFallen = 100;    // mm; beyond this, angles are no longer small
  static constexpr int kDeepestSeat = 10;  // mm below a box, of a top that may catch it
  static constexpr int kWidestFlank = 30;  // mm beside it
  static constexpr float kBulk = 3;        // against a box's mass
  static constexpr float kBurdenBulk = 2;  // against all that it passes down
  // The stiffness of springs, against the inertia that they move over the time step squared.
  // Much more, and the steps would overshoot.
  static constexpr float kUpright = 0.6;
  static constexpr float kSideways = 0.5;
  static constexpr float kKnock = 0.05;

  struct Pair {
    int upper;
    int lower;  // the deck comes after the boxes
    float area;
  };

  int deck() const { return ride_.boxes.size(); }

  void stand_blocks() {
    for (int lane = 0; lane < kLanes; ++lane) {
      for (int box = 0; box < deck(); ++box) {
        const Carton& carton = versions_[lane].cartons[box];
        for (int axis = 0; axis < 3; ++axis) {
          blocks_[box].centre[axis][lane] = carton.centre[axis];
          blocks_[box].half[axis][lane] = carton.half[axis];
        }
      }
    }
    const Rect area = ride_.deck;
    Block& floor = blocks_[deck()];
    floor.half[0] = all(area.length() / 2.0f);
    floor.half[1] = all(area.width() / 2.0f);
    floor.centre[0] = floor.half[0] + float(area.x0);
    floor.centre[1] = floor.half[1] + float(area.y0);
  }

  vector<Pair> seated_pairs() const {
    vector<Pair> pairs;
    for (int upper = 0; upper < deck(); ++upper) {
      const Move& box = ride_.boxes[upper];
      if (box.z == 0) {
        pairs.push_back({upper, deck(), 1});
      }
      for (int lower = 0; lower < upper; ++lower) {
        const Move& other = ride_.boxes[lower];
        const int drop = box.z - other.top();
        if (drop >= 0 && drop <= kDeepestSeat && box.base().overlaps(other.base())) {
          pairs.push_back({upper, lower, float(box.base().meet(other.base()).area())});
        }
      }
    }
    return pairs;
  }

  // A box that carries much needs stiff springs, and so the bulk to go with them.
  vector<float> bulks_of(const vector<Pair>& pairs) const {
    vector<float> areas(blocks_.size());
    for (const Pair& pair : pairs) {
      areas[pair.upper] += pair.area;
    }
    vector<float> burdens(ride_.weights.begin(), ride_.weights.end());
    burdens.push_back(0);
    for (auto pair = pairs.rbegin(); pair != pairs.rend(); ++pair) {
      burdens[pair->lower] += burdens[pair->upper] * pair->area / areas[pair->upper];
    }
    vector<float> bulks;
    for (int box = 0; box < deck(); ++box) {
      bulks.push_back(max<float>(kBulk * ride_.weights[box], kBurdenBulk * burdens[box]));
    }
    bulks.push_back(INFINITY);
    return bulks;
  }

  float sideways_mass(int box, const vector<float>& bulks) const {
    return max<float>(box < deck() ? ride_.weights[box] : 0, Mover::kLeastSideways * bulks[box]);
  }

  // Each box's inertia is shared among all the springs that move it.
  void seat(const vector<Pair>& pairs, const vector<float>& bulks) {
    vector<int> springs(blocks_.size());
    for (const Pair& pair : pairs) {
      ++springs[pair.upper];
      ++springs[pair.lower];
    }
    for (const auto& [upper, lower, area] : pairs) {
      const float bulk = min(bulks[upper] / springs[upper], bulks[lower] / springs[lower]);
      const float mass = min(sideways_mass(upper, bulks) / springs[upper],
                             sideways_mass(lower, bulks) / springs[lower]);
      seatings_.emplace_back(blocks_[upper], blocks_[lower], stiffness(kUpright * bulk),
                             stiffness(kSideways * mass));
    }
  }

  // With the boxes that come after it along x or y.
  void flank(int first, const vector<float>& bulks) {
    const Move& box = ride_.boxes[first];
    for (int second = 0; second < deck(); ++second) {
      const Move& other = ride_.boxes[second];
      if (other.z >= box.top() || box.z >= other.top()) {
        continue;
      }
      const Rect shared = box.base().meet(other.base());
      const int gaps[] = {other.x - box.base().x1, other.y - box.base().y1};
      const int abreast[] = {shared.width(), shared.length()};
      for (int axis = 0; axis < 2; ++axis) {
        if (gaps[axis] >= 0 && gaps[axis] <= kWidestFlank && abreast[axis] > 0) {
          const float mass = min(sideways_mass(first, bulks), sideways_mass(second, bulks));
          flanks_.emplace_back(blocks_[first], blocks_[second], axis, stiffness(kKnock * mass));
        }
      }
    }
  }

  static float stiffness(float mass) { return mass / (kTimeStep * kTimeStep); }

  void play(int steps, const Lanes gravity[3], Upset* upsets) {
    for (int step = 1; step <= steps; ++step) {
      for (Seating& seating : seatings_) {
        seating.press();
      }
      for (Flank& flank : flanks_) {
        flank.press();
      }
      for (Mover& mover : movers_) {
        mover.move(gravity);
      }
      if (step % kStepsALook == 0) {
        look(upsets);
      }
    }
  }

  void look(Upset* upsets) const {
    Lanes furthest{};
    Lanes culprit{};
    for (int box = 0; box < deck(); ++box) {
      const Lanes shift = movers_[box].shift();
      culprit = shift > furthest ? all(box) : culprit;
      furthest = most(furthest, shift);
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      Upset& upset = upsets[lane];
      if (upset.shift < kFallen && furthest[lane] > upset.shift) {
        upset = {min(kFallen, furthest[lane]), int(culprit[lane])};
      }
    }
  }

  const Ride& ride_;
  const Version* versions_;
  vector<Block> blocks_;
  vector<Mover> movers_;
  vector<Seating> seatings_;
  vector<Flank> flanks_;
};

}  // namespace WIDE
