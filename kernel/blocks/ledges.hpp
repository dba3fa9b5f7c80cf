// The level tops of a stack of blocks, on which a further block is carried whole.
#pragma once

#include "../model/item.hpp"

namespace palletizer {

struct Ledge {
  Rect area;
  int z;
  float spare;  // kg that each mm² may still carry
  Tiers tiers;  // the lowest of the boxes under it; `kFar` where none has one
};

// They are maximal rectangles, so they overlap.
class Ledges {
 public:
  // None is kept that has a side shorter than `narrowest`, unless it joins another.
  Ledges(Rect deck, int narrowest)
      : all_{{deck, 0, INFINITY, {kFar, kFar}}}, narrowest_(narrowest) {}

  const vector<Ledge>& all() const { return all_; }

  void drop(size_t index) { all_.erase(all_.begin() + index); }

  // A block stands at height `z`, and `top` is its top.
  void raise(int z, const Ledge& top) {
    thread_local vector<Ledge> made;
    made.clear();
    const auto is_cut = [&](const Ledge& ledge) {
      const bool cut = ledge.z == z && ledge.area.overlaps(top.area);
      if (cut) {
        add_remainders(ledge, top.area, made);
      }
      return cut;
    };
    all_.erase(std::remove_if(all_.begin(), all_.end(), is_cut), all_.end());
    for (const Ledge& remainder : made) {
      keep_if_maximal(remainder);
    }
    join(top, made);
  }

 private:
  bool is_wide(Rect area) const { return min(area.length(), area.width()) >= narrowest_; }

  void add_remainders(const Ledge& ledge, Rect taken, vector<Ledge>& made) const {
    const Rect all = ledge.area;
    const Rect left{all.x0, all.y0, taken.x0, all.y1};
    const Rect right{taken.x1, all.y0, all.x1, all.y1};
    const Rect back{all.x0, all.y0, all.x1, taken.y0};
    const Rect front{all.x0, taken.y1, all.x1, all.y1};
    for (const Rect area : {left, right, back, front}) {
      if (is_wide(area)) {
        made.push_back({area, ledge.z, ledge.spare, ledge.tiers});
      }
    }
  }

  bool keep_if_maximal(const Ledge& ledge) {
    const auto holds_it = [&](const Ledge& other) {
      return other.z == ledge.z && other.area.holds(ledge.area);
    };
    if (std::any_of(all_.begin(), all_.end(), holds_it)) {
      return false;
    }
    const auto lies_within = [&](const Ledge& other) {
      return other.z == ledge.z && ledge.area.holds(other.area);
    };
    all_.erase(std::remove_if(all_.begin(), all_.end(), lies_within), all_.end());
    all_.push_back(ledge);
    return true;
  }

  // Add the top, and every rectangle that it makes with the level ledges that it touches.
  void join(const Ledge& top, vector<Ledge>& pending) {
    pending.assign(1, top);
    while (!pending.empty()) {
      const Ledge next = pending.back();
      pending.pop_back();
      if (!keep_if_maximal(next)) {
        continue;
      }
      for (size_t index = 0; index + 1 < all_.size(); ++index) {
        if (all_[index].z == next.z) {
          add_unions(next, all_[index], pending);
        }
      }
    }
  }

  void add_unions(const Ledge& one, const Ledge& other, vector<Ledge>& made) const {
    const Rect shared = one.area.meet(other.area);
    if (shared.length() < 0 || shared.width() < 0) {
      return;
    }
    const Rect both = one.area.join(other.area);
    const Tiers tiers{min(one.tiers[0], other.tiers[0]), min(one.tiers[1], other.tiers[1])};
    const Rect along_x{both.x0, shared.y0, both.x1, shared.y1};
    const Rect along_y{shared.x0, both.y0, shared.x1, both.y1};
    for (const Rect area : {along_x, along_y}) {
      if (is_wide(area)) {
        made.push_back({area, one.z, min(one.spare, other.spare), tiers});
      }
    }
  }

  vector<Ledge> all_;
  int narrowest_;
};

}  // namespace palletizer
