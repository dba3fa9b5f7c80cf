// What the boxes known so far say about those to come. It sets the scale of every feature.
#pragma once

#include "lanes.hpp"

namespace WIDE {

class Outlook {
 public:
  float count, area, side, height, volume, weight;  // how many are known, and their means
  float spread, repeats, agreement;  // of footprints; share of repeats; share of equal heights
  std::array<Item, 4> probes;        // by footprint: a small, a middling, a large, the largest

  void learn(const vector<const Item*>& items, const Problem& p) {
    count = items.size(), min_support_ = max(p.min_support, 0.5);
    runs_.clear();
    int longest = 1;
    for (const Item* i : items) {
      if (runs_.empty() || !runs_.back().item->same_size(*i))
        runs_.push_back({i, float(i->length), float(i->width), 0, 0});
      runs_.back().count += 1, runs_.back().weight += i->weight;
      longest = max({longest, i->length, i->height});
    }
    scale_ = (kBins - 2.0f) / (longest + p.tolerance);
    bins_ = {};
    area = height = volume = weight = spread = agreement = 0;
    for (const auto& [i, length, width, boxes, mass] : runs_) {
      const float share = boxes / count, base = length * width;
      area += share * base, height += share * i->height, volume += share * base * i->height;
      weight += mass / count, spread += share * base * base;
      bins_[bin(i->narrowest())][0] += share, bins_[bin(i->lowest())][1] += share;
      for (int edge : {i->height, i->width, i->length}) {
        bins_[bin(edge - p.tolerance)][2] += share, bins_[bin(edge + p.tolerance) + 1][2] -= share;
        if (!i->may_tip) break;
      }
    }
    side = std::sqrt(area), weight += 1e-3f, repeats = 1 - runs_.size() / count;
    spread = std::sqrt(max(0.0f, spread / (area * area) - 1));
    Shares sum{};
    for (int b = 0; b < kBins; ++b)
      sum += bins_[b], across_[b] = sum[0], under_[b] = sum[1], level_[b] = sum[2];
    for (const Run& run : runs_) agreement += run.count / count * level_[bin(run.item->height)];
    pick_probes(items.size());
  }

  // The share of boxes that fit across a gap, that fit under a ceiling, that level a step.
  Lanes fits_across(Lanes gap) const { return look_up(across_, kBins, gap * scale_); }
  Lanes fits_under(Lanes headroom) const { return look_up(under_, kBins, headroom * scale_); }
  Lanes levels(Lanes step) const { return look_up(level_, kBins, step * scale_); }

  // The share of boxes that a top of this size would carry alone.
  Lanes carried_by(Lanes dx, Lanes dy) const {
    const Lanes longer = most(dx, dy), shorter = least(dx, dy);
    Lanes boxes{};
    for (const Run& r : runs_) {
      const Lanes carried = least(longer, r.length) * least(shorter, r.width);
      boxes = carried >= min_support_ * r.length * r.width ? boxes + r.count : boxes;
    }
    return boxes / count;
  }

 private:
  static constexpr int kBins = 128;
  using Shares = float __attribute__((vector_size(16)));
  struct Run { const Item* item; float length, width, count, weight; };

  int bin(float length) const { return clamp(int(length * scale_), 0, kBins - 1); }

  void pick_probes(int n) {
    const int ranks[4] = {n / 8, n / 2, n * 5 / 6, n - 1};
    for (size_t first = 0; first < runs_.size(); first += kLanes) {
      const int size = min<int>(kLanes, runs_.size() - first);
      Lanes areas{}, smaller{};
      for (int i = 0; i < size; ++i) areas[i] = runs_[first + i].length * runs_[first + i].width;
      for (const Run& r : runs_) smaller = r.length * r.width < areas ? smaller + r.count : smaller;
      // Each probe is the first of the largest boxes that no more than its rank are smaller than.
      for (int k = 0; k < 4; ++k) {
        if (!first) best_[k] = -1;
        for (int i = 0; i < size; ++i)
          if ((smaller[i] <= ranks[k]) & (smaller[i] > best_[k]))
            best_[k] = smaller[i], probes[k] = *runs_[first + i].item;
      }
    }
  }

  float scale_, min_support_, best_[4], across_[kBins], under_[kBins], level_[kBins];
  std::array<Shares, kBins> bins_;
  vector<Run> runs_;  // of boxes of one size
};

}  // namespace WIDE
