// The boxes that blocks are made of, and how well a block suits a space.
#pragma once

#include "../model/problem.hpp"
#include "../search/trails.hpp"

namespace palletizer {

// Every size here has the gap added along x and y.
class Stock {
 public:
  // One kind of box in one orientation.
  struct Way {
    int sort;  // an index into `items`
    int turn;
    Size size;
    std::array<float, kBands> merit;  // of one box at each height: its worth, times its trails
    int most_high;                    // boxes in a column, before the lowest is crushed
  };

  // `bounds` is the part of the pallet that blocks may use.
  Stock(vector<Item> kinds, const Trails& trails, int gap, Size bounds)
      : items(std::move(kinds)), trails(trails), gap(gap) {
    for (size_t sort = 0; sort < items.size(); ++sort) {
      add_ways(sort);
    }
    for (int axis = 0; axis < 3; ++axis) {
      find_waste(axis, bounds[axis] + gap);
    }
  }

  // From 0 to 1: how well `count` boxes, `span` long together, suit this much room along an axis.
  float fit(int axis, int span, int room) const {
    const int rest = room - span;
    const int waste = waste_[axis][rest];
    const float used = span / (span + kWasteWeight * waste);
    return used * used * (waste == rest ? 1 : kOpen);
  }

  const vector<Item> items;
  const Trails trails;
  const int gap;
  vector<Way> ways;
  vector<double> worths;  // of one box of each sort
  int narrowest = kFar;

 private:
  static constexpr float kWasteWeight = 2;
  static constexpr float kOpen = 0.7;         // for a block that leaves room for another box
  static constexpr float kTrailPower = 0.15;  // a block's fitness varies less than a box's does

  void add_ways(int sort) {
    const Item& item = items[sort];
    const Trail& trail = trails.of(item.kind);
    worths.push_back(trail.worth * item.volume());
    const int most_high = min<double>(kFar, 1 + item.max_load / max(item.weight, 1e-3));
    for (int turn = 0; turn < kTurns; ++turn) {
      const std::optional<Size> size = item.turned(turn);
      if (!size) {
        continue;
      }
      Way way{sort, turn, {(*size)[0] + gap, (*size)[1] + gap, (*size)[2]}, {}, most_high};
      for (int band = 0; band < kBands; ++band) {
        const double pheromone = trail.bands[band] + trail.turns[turn];
        way.merit[band] = worths.back() * std::exp(kTrailPower * pheromone);
      }
      narrowest = min({narrowest, way.size[0], way.size[1]});
      ways.push_back(way);
    }
  }

  // For each length, what the best row of boxes leaves of it, however many are left.
  void find_waste(int axis, int longest) {
    vector<int>& waste = waste_[axis];
    waste.assign(longest + 1, 1);
    waste[0] = 0;
    for (const Way& way : ways) {
      const int edge = way.size[axis];
      if (edge > longest || waste[edge] == 0) {
        continue;
      }
      for (int length = edge; length <= longest; ++length) {
        waste[length] &= waste[length - edge];
      }
    }
    for (int length = 1; length <= longest; ++length) {
      waste[length] = waste[length] ? waste[length - 1] + 1 : 0;
    }
  }

  std::array<vector<int>, 3> waste_;
};

}  // namespace palletizer
