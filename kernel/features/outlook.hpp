// What the boxes known so far say about those to come. It sets the scale of every feature.
#pragma once

#include "../scoring/lanes.hpp"

namespace WIDE {

class Outlook {
 public:
  float count;                               // of the boxes known
  float area, side, height, volume, weight;  // their means
  float spread;                              // of their footprints, against the mean
  float repeats;                             // the share with the size of the one before
  float agreement;                           // the chance that two are of one height
  Item small, middling, large, largest;      // by footprint
  Tiers highest_tiers;

  void learn(const vector<const Item*>& items, const Layout& layout) {
    count = items.size();
    min_support_ = max(layout.rule<MinSupport>().share, 0.5);
    const int longest = find_runs(items);
    take_means();
    count_edges(longest, layout.problem().tolerance);
    pick_examples(items.size());
    highest_tiers = kNoTiers;
    for (const Item* item : items) {
      highest_tiers[kStackClass] = max(highest_tiers[kStackClass], item->tiers[kStackClass]);
      highest_tiers[kStop] = max(highest_tiers[kStop], item->tiers[kStop]);
    }
  }

  // The share of boxes that fit across a gap, that fit under a ceiling, that level a step.
  Lanes fits_across(Lanes gap) const { return look_up(across_, kBins, gap * scale_); }
  Lanes fits_under(Lanes headroom) const { return look_up(under_, kBins, headroom * scale_); }
  Lanes levels(Lanes step) const { return look_up(level_, kBins, step * scale_); }

  // The share of boxes that a top of this size would carry alone.
  Lanes carried_by(Lanes dx, Lanes dy) const {
    const Lanes longer = most(dx, dy);
    const Lanes shorter = least(dx, dy);
    Lanes boxes{};
    for (const Run& run : runs_) {
      const Lanes carried = least(longer, run.length) * least(shorter, run.width);
      boxes = carried >= min_support_ * run.length * run.width ? boxes + run.count : boxes;
    }
    return boxes / count;
  }

 private:
  static constexpr int kBins = 128;

  // Boxes of one size that came one after another.
  struct Run {
    const Item* item;
    float length, width;
    float count, weight;  // of them all

    float area() const { return length * width; }
  };

  // The three tables side by side, so that one addition serves them all.
  using Shares = float __attribute__((vector_size(16)));
  enum { kAcross, kUnder, kLevel };

  // Returns the longest edge.
  int find_runs(const vector<const Item*>& items) {
    runs_.clear();
    int longest = 1;
    for (const Item* item : items) {
      if (runs_.empty() || !runs_.back().item->same_size(*item)) {
        runs_.push_back({item, float(item->length), float(item->width), 0, 0});
      }
      runs_.back().count += 1;
      runs_.back().weight += item->weight;
      longest = max({longest, item->length, item->height});
    }
    repeats = 1 - runs_.size() / count;
    return longest;
  }

  void take_means() {
    area = height = volume = weight = 0;
    float squares = 0;
    for (const Run& run : runs_) {
      const float share = run.count / count;
      area += share * run.area();
      height += share * run.item->height;
      volume += share * run.area() * run.item->height;
      weight += run.weight / count;
      squares += share * run.area() * run.area();
    }
    side = std::sqrt(area);
    weight += 1e-3f;
    spread = std::sqrt(max(0.0f, squares / (area * area) - 1));
  }

  // Each table is the running sum of its changes.
  void count_edges(int longest, int tolerance) {
    scale_ = (kBins - 2.0f) / (longest + tolerance);
    changes_ = {};
    for (const Run& run : runs_) {
      const Item& item = *run.item;
      const float share = run.count / count;
      changes_[bin(item.narrowest())][kAcross] += share;
      changes_[bin(item.lowest())][kUnder] += share;
      count_height(item.height, tolerance, share);
      if (item.may_tip()) {
        count_height(item.width, tolerance, share);
        count_height(item.length, tolerance, share);
      }
    }
    Shares sum{};
    for (int index = 0; index < kBins; ++index) {
      sum += changes_[index];
      across_[index] = sum[kAcross];
      under_[index] = sum[kUnder];
      level_[index] = sum[kLevel];
    }
    agreement = 0;
    for (const Run& run : runs_) {
      agreement += run.count / count * level_[bin(run.item->height)];
    }
  }

  void count_height(int edge, int tolerance, float share) {
    changes_[bin(edge - tolerance)][kLevel] += share;
    changes_[bin(edge + tolerance) + 1][kLevel] -= share;
  }

  int bin(float length) const { return clamp(int(length * scale_), 0, kBins - 1); }

  // Each example is the first of the largest boxes that no more than its rank are smaller than.
  void pick_examples(int boxes) {
    struct Example {
      Item& item;
      int rank;
      float smaller = -1;
    };
    Example examples[] = {
        {small, boxes / 8}, {middling, boxes / 2}, {large, boxes * 5 / 6}, {largest, boxes - 1}};
    for (size_t first = 0; first < runs_.size(); first += kLanes) {
      const int size = min<int>(kLanes, runs_.size() - first);
      const Lanes smaller = count_smaller(first, size);
      for (Example& example : examples) {
        for (int lane = 0; lane < size; ++lane) {
          if ((smaller[lane] <= example.rank) & (smaller[lane] > example.smaller)) {
            example.smaller = smaller[lane];
            example.item = *runs_[first + lane].item;
          }
        }
      }
    }
  }

  // For each of `size` runs from `first` on, how many boxes have a smaller footprint.
  Lanes count_smaller(size_t first, int size) const {
    Lanes areas{};
    for (int lane = 0; lane < size; ++lane) {
      areas[lane] = runs_[first + lane].area();
    }
    Lanes smaller{};
    for (const Run& run : runs_) {
      smaller = run.area() < areas ? smaller + run.count : smaller;
    }
    return smaller;
  }

  float scale_;  // bins a mm
  float min_support_;
  float across_[kBins], under_[kBins], level_[kBins];
  std::array<Shares, kBins> changes_;
  vector<Run> runs_;
};

}  // namespace WIDE
