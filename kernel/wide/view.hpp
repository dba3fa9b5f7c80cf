// A pallet as both networks see it. Every feature is a share, or is scaled by the boxes known.
#pragma once

#include "outlook.hpp"
#include "points.hpp"

namespace WIDE {

struct View {
  const Packing* packing;
  Points points;
  Outlook outlook;
  std::array<float, kContext> context;
  int in_sight;                      // waiting boxes
  float deck, mean_height, waiting;  // its area; of the surface; the volume in sight
  float free_volume, prize;          // above the surface; the most that boxes to come can fill
  float density;                     // of the boxes known, in kg/mm³
  // Spots of boxes that are hard to place: a large one, the largest, a quarter of the deck.
  std::array<Table<Spots>, 3> hard;
  struct Face { Shape area; float z, size; };
  vector<Face> faces;
  // Over the tops that have headroom: the volume that columns on them could reach, as they stand
  // and with counterweights; the best share of boxes that one carries, and the sum by area.
  float reachable, balanced, best_carrier, carriers;

  void look(const Packing& at) {
    packing = &at;
    const Problem& p = at.layout.problem();
    const Outlook& o = outlook;
    in_sight = min<int>(at.window, at.queue.size());
    known_.clear();
    for (size_t i = max<int>(0, at.past.size() - kMemory); i < at.past.size(); ++i)
      known_.push_back(&at.past[i]);
    for (int i = 0; i < in_sight; i += 1 + in_sight / 100) known_.push_back(&at.queue[i]);
    outlook.learn(known_, p);
    points.survey(at.layout, at.surface, at.ceiling, o.weight);

    float area = 1, heights = 0, squares = 0;
    faces.clear();
    for (const auto& [r, z, box] : at.surface.faces) {
      const float size = r.area();
      faces.push_back({r, float(z), size});
      area += size, heights += size * z, squares += size * z * z;
    }
    deck = at.surface.deck.area(), density = o.weight / o.volume, waiting = 0;
    mean_height = heights / area, free_volume = max(1.0f, area * at.ceiling - heights);
    for (int i = 0; i < in_sight; ++i) waiting += at.queue[i].volume();
    prize = at.closed ? min(free_volume, waiting) : free_volume;
    rate_tops();

    const int length = max(1, max(p.size[0], p.size[1]) / 2 - p.gap);
    const int width = max(1, min(p.size[0], p.size[1]) / 2 - p.gap);
    points.find(o.probes[2], hard[0]);
    points.find(o.probes[3], hard[1]);
    hard[2].rows = 0;
    if (!at.closed) points.find({length, width, int(o.height), false, o.weight, 0, -1}, hard[2]);

    const float unevenness = std::sqrt(max(0.0f, squares / area - mean_height * mean_height));
    context = {
        float(p.min_support), squash(8 * float(p.tilt)), 1.0f / at.buffer, o.side / std::sqrt(deck),
        squash(3 * o.height / at.ceiling), squash(o.height / o.side), o.repeats,
        1 / std::sqrt(o.count), squash(o.spread), squash(3 * o.agreement),
        free_volume / (deck * at.ceiling), squash(unevenness / o.height),
        at.closed ? 2 * squash(waiting / free_volume) : 0, squash(hard[0].rows / 4.0f)};
    points.work += 15 + known_.size() / 4;
  }

  // How many boxes of its size came just before this one.
  float run_of(const Item& item) const {
    const auto& past = packing->past;
    int run = 0;
    while (run < min<int>(kMemory, past.size()) && past.end()[-1 - run].same_size(item)) ++run;
    return squash(run / 3.0f);
  }

 private:
  void rate_tops() {
    Seats& seats = points.seats;
    const float ceiling = packing->ceiling;
    reachable = balanced = best_carrier = carriers = 0;
    for (unsigned b = 0; b < seats.faces.blocks(); ++b) {
      const auto& [r, z] = seats.faces[b];
      const int size = seats.faces.size(b);
      Top* tops = &seats.tops[b * kLanes];
      Lanes ways[kWays];
      for (int way = 0; way < kWays; ++way) {
        Lanes edge{}, slack{};
        for (int i = 0; i < size; ++i)
          edge[i] = tops[i].reserve.edge[way], slack[i] = tops[i].reserve.slack[way];
        ways[way] = seats.summit(edge - Seats::middle(r, way), slack, z, density * r.area());
      }
      const Lanes summit = least(least(least(ways[0], ways[1]), least(ways[2], ways[3])), ceiling);
      const Lanes even = least(least(ways[0] + ways[1], ways[2] + ways[3]) / 2, ceiling);
      const Lanes carries = outlook.carried_by(r.length(), r.width());
      const Lanes open = outlook.fits_under(ceiling - z), area = r.area() * open;
      for (int i = 0; i < size; ++i) {
        tops[i].carries = carries[i], tops[i].summit = summit[i];
        reachable += area[i] * (summit[i] - z[i]), balanced += area[i] * (even[i] - z[i]);
        best_carrier = max(best_carrier, carries[i] * open[i]), carriers += area[i] * carries[i];
      }
    }
  }

  vector<const Item*> known_;
};

}  // namespace WIDE
