// A pallet as both networks see it.
#pragma once

#include "../points/points.hpp"
#include "outlook.hpp"

namespace WIDE {

class View {
 public:
  struct Face {
    Shape area;
    float z;
    float size;  // mm²
  };

  const Packing* packing;
  Points points;
  Outlook outlook;
  Features<Context> context;
  vector<Face> faces;  // of the surface

  int in_sight;       // waiting boxes
  float waiting;      // their volume
  float deck;         // its area
  float mean_height;  // of the surface
  float unevenness;   // the standard deviation of that height
  float free_volume;  // above the surface
  float prize;        // the most that the boxes to come can fill
  float density;      // of the boxes known, in kg/mm³

  // Spots for the boxes that are hard to place. The last has a quarter of the deck.
  Table<Spots> large_spots, largest_spots, quarter_spots;

  // These four are over the tops that have headroom, and are as the stack's features describe.
  float reachable, balanced, best_carrier, carriers;

  void look(const Packing& at) {
    packing = &at;
    learn_the_boxes();
    points.survey(at.layout, at.surface, at.ceiling, outlook.weight);
    measure_the_surface();
    rate_tops();
    find_hard_spots();
    describe_context();
    points.work += 15 + known_.size() / 4;
  }

  // How many boxes of its size came just before this one, squashed.
  float run_of(const Item& item) const {
    const vector<Item>& past = packing->past;
    int run = 0;
    while (run < min<int>(kMemory, past.size()) && past[past.size() - 1 - run].same_size(item)) {
      ++run;
    }
    return squash(run / 3.0f);
  }

  // The width of the band round a box in which its neighbours lie.
  float ring() const { return int(1 + outlook.side / 8); }

 private:
  static constexpr int kMostSampled = 100;  // of the waiting boxes, roughly

  void learn_the_boxes() {
    const vector<Item>& past = packing->past;
    const vector<Item>& queue = packing->queue;
    in_sight = packing->in_sight();
    known_.clear();
    for (size_t index = max<int>(0, past.size() - kMemory); index < past.size(); ++index) {
      known_.push_back(&past[index]);
    }
    for (int slot = 0; slot < in_sight; slot += 1 + in_sight / kMostSampled) {
      known_.push_back(&queue[slot]);
    }
    outlook.learn(known_, packing->layout);
    density = outlook.weight / outlook.volume;
    waiting = 0;
    for (int slot = 0; slot < in_sight; ++slot) {
      waiting += queue[slot].volume();
    }
  }

  void measure_the_surface() {
    float area = 1;
    float heights = 0;
    float squares = 0;
    faces.clear();
    for (const Patch& face : packing->surface.faces) {
      const float size = face.area.area();
      faces.push_back({face.area, float(face.z), size});
      area += size;
      heights += size * face.z;
      squares += size * face.z * face.z;
    }
    deck = packing->surface.deck.area();
    mean_height = heights / area;
    unevenness = std::sqrt(max(0.0f, squares / area - mean_height * mean_height));
    free_volume = max(1.0f, area * packing->ceiling - heights);
    prize = packing->sight.closed ? min(free_volume, waiting) : free_volume;
  }

  void rate_tops() {
    Seats& seats = points.seats;
    const float ceiling = packing->ceiling;
    reachable = balanced = best_carrier = carriers = 0;
    for (unsigned block = 0; block < seats.faces.blocks(); ++block) {
      const auto& [area, z] = seats.faces[block];
      const Summits summits = summits_on(block);
      const Lanes summit = least(summits.lowest(), ceiling);
      const Lanes balanced_summit = least(summits.balanced(), ceiling);
      const Lanes carries = outlook.carried_by(area.length(), area.width());
      const Lanes open = outlook.fits_under(ceiling - z);
      const Lanes open_area = area.area() * open;
      for (int lane = 0; lane < seats.faces.size(block); ++lane) {
        Top& top = seats.tops[block * kLanes + lane];
        top.carries = carries[lane];
        top.summit = summit[lane];
        reachable += open_area[lane] * (summit[lane] - z[lane]);
        balanced += open_area[lane] * (balanced_summit[lane] - z[lane]);
        best_carrier = max(best_carrier, carries[lane] * open[lane]);
        carriers += open_area[lane] * carries[lane];
      }
    }
  }

  Summits summits_on(unsigned block) const {
    const Seats& seats = points.seats;
    const auto& [area, z] = seats.faces[block];
    const Top* tops = &seats.tops[block * kLanes];
    const int size = seats.faces.size(block);
    Summits summits;
    for (int way = 0; way < kWays; ++way) {
      Lanes edge{};
      Lanes slack{};
      Lanes sway{};
      for (int lane = 0; lane < size; ++lane) {
        edge[lane] = tops[lane].reserve.edge[way];
        slack[lane] = tops[lane].reserve.slack[way];
        sway[lane] = tops[lane].reserve.sway[axis_of(way)];
      }
      summits.ways[way] =
          seats.summit(edge - area.middle(way), slack, z, density * area.area(), sway);
    }
    return summits;
  }

  void find_hard_spots() {
    points.find(outlook.large, large_spots);
    points.find(outlook.largest, largest_spots);
    quarter_spots.rows = 0;
    if (!packing->sight.closed) {
      points.find(quarter_of_the_deck(), quarter_spots);
    }
  }

  Item quarter_of_the_deck() const {
    const Problem& problem = packing->layout.problem();
    const int length = max(1, max(problem.size[0], problem.size[1]) / 2 - problem.gap);
    const int width = max(1, min(problem.size[0], problem.size[1]) / 2 - problem.gap);
    return {length, width, int(outlook.height), kUpright, outlook.weight, 0, {}, kNoTiers, -1};
  }

  void describe_context() {
    const Packing& at = *packing;
    context[Context::min_support] = at.layout.rule<MinSupport>().share;
    context[Context::acceleration] = squash(8 * float(at.layout.problem().tilt));
    context[Context::lack_of_choice] = 1.0f / at.sight.buffer;
    context[Context::typical_side] = outlook.side / std::sqrt(deck);
    context[Context::typical_height] = squash(3 * outlook.height / at.ceiling);
    context[Context::typical_slenderness] = squash(outlook.height / outlook.side);
    context[Context::repeats] = outlook.repeats;
    context[Context::ignorance] = 1 / std::sqrt(outlook.count);
    context[Context::footprint_spread] = squash(outlook.spread);
    context[Context::equal_heights] = squash(3 * outlook.agreement);
    context[Context::free_volume] = free_volume / (deck * at.ceiling);
    context[Context::unevenness] = squash(unevenness / outlook.height);
    context[Context::demand] = at.sight.closed ? 2 * squash(waiting / free_volume) : 0;
    context[Context::room_for_large] = squash(large_spots.rows / 4.0f);
  }

  vector<const Item*> known_;
};

}  // namespace WIDE
