// What the boxes known so far say about those to come. It sets the scale of every feature.
#pragma once

#include "problem.hpp"

namespace palletizer {

class Outlook {
 public:
  float count, area, side, height, volume, weight;  // how many are known, and their means
  float spread, repeats, agreement;  // of footprints; share of repeats; share of equal heights
  std::array<Item, 4> probes;        // by footprint: a small, a middling, a large, the largest

  void learn(vector<const Item*>& items, const Problem& p) {
    count = items.size();
    area = height = volume = weight = spread = repeats = agreement = 0;
    int longest = 1;
    const Item* last = nullptr;
    for (const Item* i : items) {
      area += i->area(), height += i->height, volume += i->volume(), weight += i->weight;
      spread += i->area() * i->area();
      repeats += last && last->length == i->length && last->volume() == i->volume();
      longest = max({longest, i->length, i->height});
      last = i;
    }
    for (float* sum : {&area, &height, &volume, &weight, &spread, &repeats}) *sum /= count;
    side = std::sqrt(area), weight += 1e-3f;
    spread = std::sqrt(max(0.0f, spread / (area * area) - 1));
    scale_ = (kBins - 2.0f) / (longest + p.tolerance);
    across_.fill(0), under_.fill(0), level_.fill(0);
    const float share = 1 / count;
    for (const Item* i : items) {
      across_[bin(i->narrowest())] += share, under_[bin(i->lowest())] += share;
      for (int edge : {i->height, i->width, i->length}) {
        level_[bin(edge - p.tolerance)] += share, level_[bin(edge + p.tolerance) + 1] -= share;
        if (!i->may_tip) break;
      }
    }
    for (int b = 1; b < kBins; ++b)
      across_[b] += across_[b - 1], under_[b] += under_[b - 1], level_[b] += level_[b - 1];
    for (const Item* i : items) agreement += share * levels(i->height);
    std::sort(items.begin(), items.end(), [](const Item* a, const Item* b) {
      return std::pair{a->area(), a->kind} < std::pair{b->area(), b->kind};
    });
    const int n = items.size();
    probes = {*items[n / 8], *items[n / 2], *items[n * 5 / 6], *items[n - 1]};
  }

  // The share of boxes that fit across a gap, that fit under a ceiling, that level a step.
  float fits_across(float gap) const { return across_[bin(gap)]; }
  float fits_under(float headroom) const { return under_[bin(headroom)]; }
  float levels(float step) const { return level_[bin(step)]; }

 private:
  static constexpr int kBins = 128;
  int bin(float length) const { return clamp(int(length * scale_), 0, kBins - 1); }
  float scale_;
  std::array<float, kBins> across_, under_, level_;
};

}  // namespace palletizer
