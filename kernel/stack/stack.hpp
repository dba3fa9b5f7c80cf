// The boxes on one pallet. It knows nothing of the rules or the search.
#pragma once

#include "../model/problem.hpp"
#include "loads.hpp"

namespace palletizer {

// A box ties two others together when each carries this share of its base.
constexpr float kTieShare = 0.1;

// What a placed box asks of those that come over it.
struct Bearer {
  Tiers tiers;
  float flimsiest;  // kg/mm³: the least density of it and of all that carries it
};

class Stack {
 public:
  // The problem must outlive the stack.
  explicit Stack(const Problem& problem) : problem_(&problem), loads_(problem) {}

  const Problem& problem() const { return *problem_; }
  const vector<Move>& boxes() const { return boxes_; }
  const Bearer& bearer(int box) const { return bearers_[box]; }
  const Loads& loads() const { return loads_; }
  double weight() const { return weight_; }  // kg
  double volume() const { return volume_; }  // mm³
  Size extent() const { return extent_; }    // of the cuboid from the origin that holds it

  // Of the boxes that tie others together.
  double tied_volume() const { return tied_volume_; }

  // About the middle of the deck, in kg, with the deck's half edge as the lever's unit.
  double moment(int axis) const { return moment_[axis]; }

  // Where a box that is lowered from above comes to rest.
  int resting_height(Rect base) const {
    int z = 0;
    for (const Move& box : boxes_) {
      z = max(z, box.base().overlaps(base) ? box.top() : 0);
    }
    return z;
  }

  // The tops that would carry a box. The list lasts until this thread's next call.
  const vector<Support>& supports(const Move& move) const {
    thread_local vector<Support> found;
    found.clear();
    if (move.z == 0 && move.base().overlaps(problem_->deck)) {
      found.push_back({-1, move.base().meet(problem_->deck), 0});
    }
    for (size_t index = 0; index < boxes_.size(); ++index) {
      const Move& box = boxes_[index];
      const int drop = move.z - box.top();
      if (drop >= 0 && drop <= problem_->tolerance && box.base().overlaps(move.base())) {
        found.push_back({int(index), box.base().meet(move.base()), drop});
      }
    }
    return found;
  }

  // What would give way with this box added. Leaves the stack as it was.
  Collapse try_out(const Move& move, const Item& item, const vector<Support>& supports) {
    return loads_.try_out(move, item, supports);
  }

  // The move must rest on the deck or on a box; it need not pass the rules.
  void add(const Move& move, const Item& item) {
    const vector<Support>& under = supports(move);
    loads_.add(move, item, under);
    tied_volume_ += ties(move, under) ? move.volume() : 0;
    bearers_.push_back({item.tiers, flimsiest(item, under)});
    boxes_.push_back(move);
    weight_ += item.weight;
    volume_ += move.volume();
    moment_[0] += item.weight * lever(move.x, move.dx, problem_->deck.length());
    moment_[1] += item.weight * lever(move.y, move.dy, problem_->deck.width());
    extent_[0] = max(extent_[0], move.x + move.dx);
    extent_[1] = max(extent_[1], move.y + move.dy);
    extent_[2] = max(extent_[2], move.top());
  }

  // See `Loads::dare`.
  void dare() { loads_.dare(); }

  // The boxes to come are made up, and say nothing of how the real ones are measured.
  void begin_guessing() { loads_.scatter().settle(); }

  // See `Loads::afresh`. `items` are those of the boxes, in their order.
  Loads loads_afresh(const vector<Item>& items) const {
    vector<vector<Support>> under;
    for (const Move& box : boxes_) {
      under.push_back(supports(box));
    }
    return Loads::afresh(*problem_, boxes_, items, under);
  }

 private:
  double lever(int start, int edge, int deck) const {
    return (2.0 * (start - problem_->overhang) + edge) / deck - 1;
  }

  // A box is not taken for flimsy if its weight is unknown, or if it says what it may carry.
  float flimsiest(const Item& item, const vector<Support>& supports) const {
    float least = item.weight > 0 && std::isinf(item.max_load) ? item.density() : 1;
    for (const Support& support : supports) {
      least = support.box < 0 ? least : min(least, bearers_[support.box].flimsiest);
    }
    return least;
  }

  static bool ties(const Move& move, const vector<Support>& supports) {
    const auto carries_enough = [&](const Support& support) {
      return support.area.area() >= kTieShare * move.base().area();
    };
    return std::count_if(supports.begin(), supports.end(), carries_enough) > 1;
  }

  const Problem* problem_;
  vector<Move> boxes_;
  vector<Bearer> bearers_;
  Loads loads_;
  double weight_ = 0;
  double volume_ = 0;
  double tied_volume_ = 0;
  Size extent_{0, 0, 0};
  std::array<double, 2> moment_{0, 0};
};

}  // namespace palletizer
