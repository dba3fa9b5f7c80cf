// What the value network sees of a stack. Weights files fix the order, so new features go last.
#pragma once

#include "view.hpp"

namespace WIDE {

using StackFeatures = std::array<float, kStackFeatures>;

class StackDescriber {
 public:
  StackFeatures describe(View& v) {
    const Packing& at = *v.packing;
    const Problem& p = at.layout.problem();
    const Outlook& o = v.outlook;
    const Item& next = at.queue[0];
    const float ring = int(1 + o.side / 8), ceiling = at.ceiling, height = at.layout.extent[2];
    float seen = 0, dead = 0, tight = 0, largest = 0, plateaus = 0, cliffs = 0, edges = 0;
    for (size_t first = 0; first < v.faces.size(); first += kLanes) {
      const int size = min<int>(kLanes, v.faces.size() - first);
      Rects r{};
      Lanes z{}, plateau{}, cliff{}, edge{};
      for (int i = 0; i < size; ++i)
        r.set(i, at.surface.faces[first + i].area), z[i] = v.faces[first + i].z;
      for (const View::Face& other : v.faces) {
        const Rects c = r.meet(other.area.spread());
        const Lanes rise = abs(z - other.z), longer = most(most(c.length(), c.width()), 0);
        const Lanes shared = least(c.length(), c.width()) > -ring ? longer : all(0);
        const Lanes step = rise > float(p.tolerance) ? shared : all(0);
        plateau = shared > step ? plateau + other.size : plateau;
        cliff += shared * least(rise, 2 * o.height), edge += step;
      }
      const Lanes area = r.area(), closed = area * (1 - o.fits_under(ceiling - z));
      const Lanes flat = area * squash(plateau / o.area);
      for (int i = 0; i < size; ++i) {
        seen += area[i], dead += closed[i] * (ceiling - z[i]), tight += closed[i];
        largest = max(largest, plateau[i]), plateaus += flat[i];
        cliffs += cliff[i], edges += edge[i];
      }
    }
    v.points.work += 30 + v.faces.size() * v.faces.size() / 128;
    const float rim = v.deck / o.side, room = max(1e-3, p.max_weight - at.layout.weight);
    const float biggest = o.probes[3].area();
    StackFeatures f{
        seen / v.deck, dead / v.free_volume, tight / v.deck, squash(largest / o.area / 2),
        plateaus / v.deck, squash(cliffs / (4 * rim * o.height)), squash(edges / (4 * rim)),
        squash(v.faces.size() * o.area / v.deck / 2), squash(v.free_volume / o.volume / 8),
        squash((height - v.mean_height) / o.height), squash((ceiling - height) / o.height),
        squash(v.waiting / (v.in_sight * o.volume)), squash(float(next.volume()) / o.volume),
        min(1.0f, room * o.volume / (o.weight * v.free_volume)), squash(biggest / o.area - 1),
        squash(2 * biggest / v.deck), squash(v.in_sight / 16.0f), float(next.may_tip)};
    float* out = &f[kNextHasSpot];
    for (const Item& probe : {next, o.probes[0], o.probes[1]}) {
      v.points.find(probe, spots_);
      out = prospects(v, spots_, out);
    }
    for (const auto& spots : v.hard) out = prospects(v, spots, out);
    for (float value : {v.reachable / v.free_volume, v.balanced / v.free_volume, v.best_carrier,
                        v.carriers / v.deck, v.run_of(next)})
      *out++ = value;
    return f;
  }

  static constexpr int kNextHasSpot = 18;

 private:
  static constexpr int kGrid = 24;

  // Whether a box has a place, how many, how low, how well carried, and over how much deck.
  static float* prospects(const View& v, const Table<Spots>& spots, float* out) {
    const Rect deck = v.packing->surface.deck;
    const float sx = float(kGrid) / deck.x1, sy = float(kGrid) / deck.y1;
    float low = v.packing->ceiling, carried = 0, strain = 1, cells = 0;
    unsigned rows[kGrid] = {};
    for (unsigned b = 0; b < spots.blocks(); ++b) {
      const Spots& s = spots[b];
      const Rects r = s.base();
      const Wholes x0 = whole(r.x0 * sx + 0.5f), x1 = whole(r.x1 * sx + 0.5f);
      const Wholes y0 = whole(r.y0 * sy + 0.5f), y1 = whole(r.y1 * sy + 0.5f);
      const Lanes share = s.carried / r.area();
      for (unsigned live = spots.live(b); live;) {
        const int i = pop(live), from = y0[i], to = y1[i];
        const unsigned span = (1u << x1[i]) - (1u << x0[i]);
        low = min(low, s.z[i]), carried = max(carried, share[i]), strain = min(strain, s.strain[i]);
        for (int y = 0; y < kGrid; ++y) rows[y] |= (from <= y) & (y < to) ? span : 0;
      }
    }
    for (unsigned row : rows) cells += __builtin_popcount(row);
    const bool any = spots.rows;
    for (float value : {float(any), squash(spots.rows / 8.0f),
                        any ? squash((low - v.mean_height) / v.outlook.height) : 1, carried, strain,
                        cells / (kGrid * kGrid)})
      *out++ = value;
    return out;
  }

  Table<Spots> spots_;
};

}  // namespace WIDE
