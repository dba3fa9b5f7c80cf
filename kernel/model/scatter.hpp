// Whether the given sizes come from a scanner or from a catalogue.
#pragma once

#include "item.hpp"

namespace palletizer {

// A catalogue repeats a size and a weight exactly. A scanner and scales hardly ever do.
class Scatter {
 public:
  void note(const Item& item) {
    if (is_settled_) {
      return;
    }
    bool is_alike = false;
    bool is_twin = false;
    for (int index = 0; index < min(count_, kKept); ++index) {
      const Reading& earlier = recent_[index];
      if (earlier.planned == Size{item.length, item.width, item.height}) {
        is_alike = true;
        is_twin |= earlier.excess == item.excess && earlier.weight == float(item.weight);
      }
    }
    twins_ += is_twin;
    alike_ += is_alike && !is_twin;
    recent_[count_++ % kKept] = {
        {item.length, item.width, item.height}, item.excess, float(item.weight)};
    is_settled_ = alike_ + twins_ >= kEnough;
  }

  // Learn nothing from the boxes to come.
  void settle() { is_settled_ = true; }

  // Until two boxes of a kind have come, it is neither.
  bool is_measured() const { return alike_ > kAlikeForATwin * twins_; }
  bool is_catalogue() const { return twins_ > 0 && !is_measured(); }

 private:
  static constexpr int kKept = 12;    // boxes that the next is compared with
  static constexpr int kEnough = 20;  // that were like one of those
  static constexpr int kAlikeForATwin = 5;

  struct Reading {
    Size planned;
    Size excess;
    float weight;
  };

  std::array<Reading, kKept> recent_{};
  int count_ = 0;
  int alike_ = 0;  // but not twins
  int twins_ = 0;
  bool is_settled_ = false;
};

}  // namespace palletizer
