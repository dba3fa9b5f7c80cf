// The scored spots of one waiting box, to be taken from the fittest down.
#pragma once

#include "../features/move_features.hpp"

namespace WIDE {

class Offer {
 public:
  int slot;
  Table<Spots> spots;
  vector<MoveFeatures> features;  // of each block while tuning, and otherwise of the last

  bool is_spent() const { return best_ == kTaken; }
  float best_score() const { return best_; }
  unsigned best_row() const { return best_row_; }
  bool operator<(const Offer& other) const { return best_ < other.best_; }

  // Call this once the spots have their scores. Among equals, the first is the best.
  void find_best() {
    best_ = kTaken;
    for (unsigned block = 0; block < spots.blocks(); ++block) {
      const Lanes scores = spots[block].score;
      for (Mask better = below(all(best_), scores) & spots.live(block); better;) {
        const int lane = pop(better);
        best_ = scores[lane];
        best_row_ = block * kLanes + lane;
        better &= below(all(best_), scores);
      }
    }
  }

  Move take_best(int kind) {
    const auto [block, lane] = spots.row(best_row_);
    Move move = block.move(lane);
    move.slot = slot;
    move.kind = kind;
    block.score[lane] = kTaken;
    find_best();
    return move;
  }

 private:
  static constexpr float kTaken = -1e30f;

  float best_;
  unsigned best_row_;
};

}  // namespace WIDE
