// What the value network sees of a stack. `names.hpp` says what each feature measures.
#pragma once

#include "view.hpp"

namespace WIDE {

// The shape of the surface, summed over its faces.
class Relief {
 public:
  float area = 0;
  float dead_area = 0;    // with too little headroom for most boxes
  float dead_volume = 0;  // above that
  float largest_plateau = 0;
  float flat_area = 0;
  float cliffs = 0;  // mm² of steps between neighbours
  float edges = 0;   // mm of them

  explicit Relief(const View& view) {
    for (size_t first = 0; first < view.faces.size(); first += kLanes) {
      add_faces(view, first, min<int>(kLanes, view.faces.size() - first));
    }
  }

 private:
  struct Neighbours {
    Lanes plateau{}, cliffs{}, edges{};
  };

  void add_faces(const View& view, size_t first, int size) {
    Rects faces{};
    Lanes z{};
    for (int lane = 0; lane < size; ++lane) {
      faces.set(lane, view.packing->surface.faces[first + lane].area);
      z[lane] = view.faces[first + lane].z;
    }
    const Neighbours neighbours = find_neighbours(view, faces, z);
    const Lanes headroom = float(view.packing->ceiling) - z;
    const Lanes areas = faces.area();
    const Lanes dead = areas * (1 - view.outlook.fits_under(headroom));
    const Lanes flat = areas * squash(neighbours.plateau / view.outlook.area);
    for (int lane = 0; lane < size; ++lane) {
      area += areas[lane];
      dead_area += dead[lane];
      dead_volume += dead[lane] * headroom[lane];
      largest_plateau = max(largest_plateau, neighbours.plateau[lane]);
      flat_area += flat[lane];
      cliffs += neighbours.cliffs[lane];
      edges += neighbours.edges[lane];
    }
  }

  static Neighbours find_neighbours(const View& view, const Rects& faces, Lanes z) {
    const float ring = view.ring();
    const float tolerance = view.packing->layout.problem().tolerance;
    Neighbours found;
    for (const View::Face& other : view.faces) {
      const Rects shared = faces.meet(other.area.spread());
      const Lanes step = abs(z - other.z);
      const Lanes alongside = most(most(shared.length(), shared.width()), 0);
      const Lanes border = where(shared.shorter_side() > -ring, alongside);
      const Lanes edge = where(step > tolerance, border);
      found.plateau = border > edge ? found.plateau + other.size : found.plateau;
      found.cliffs += border * least(step, 2 * view.outlook.height);
      found.edges += edge;
    }
    return found;
  }
};

// The features that `PALLETIZER_PROSPECTS` makes for one box.
struct Prospects {
  StackFeature has_spot, spots, lowest, support, strain, cover;
};

#define PROSPECTS_OF(box)                                                             \
  Prospects {                                                                         \
    Name::box##_has_spot, Name::box##_spots, Name::box##_lowest, Name::box##_support, \
        Name::box##_strain, Name::box##_cover                                         \
  }

class StackDescriber {
 public:
  Features<StackFeature> describe(View& view) {
    view_ = &view;
    describe_relief();
    describe_room();
    describe_boxes();
    describe_prospects(spots_for(view.packing->queue[0]), PROSPECTS_OF(next));
    describe_prospects(spots_for(view.outlook.small), PROSPECTS_OF(small));
    describe_prospects(spots_for(view.outlook.middling), PROSPECTS_OF(middling));
    describe_prospects(view.large_spots, PROSPECTS_OF(large));
    describe_prospects(view.largest_spots, PROSPECTS_OF(largest));
    describe_prospects(view.quarter_spots, PROSPECTS_OF(quarter));
    view.points.work += 30 + view.faces.size() * view.faces.size() / 128;
    return out_;
  }

 private:
  using Name = StackFeature;
  static constexpr int kGrid = 24;  // cells along each side of the deck

  void describe_relief() {
    const View& view = *view_;
    const Outlook& outlook = view.outlook;
    const Relief relief(view);
    const float typical_edges = 4 * (view.deck / outlook.side);
    out_[Name::usable_surface] = relief.area / view.deck;
    out_[Name::dead_volume] = relief.dead_volume / view.free_volume;
    out_[Name::dead_area] = relief.dead_area / view.deck;
    out_[Name::largest_plateau] = squash(relief.largest_plateau / outlook.area / 2);
    out_[Name::flatness] = relief.flat_area / view.deck;
    out_[Name::cliffs] = squash(relief.cliffs / (typical_edges * outlook.height));
    out_[Name::edges] = squash(relief.edges / typical_edges);
    out_[Name::fragments] = squash(view.faces.size() * outlook.area / view.deck / 2);
  }

  void describe_room() {
    const View& view = *view_;
    const Outlook& outlook = view.outlook;
    const Layout& layout = view.packing->layout;
    const float highest = layout.extent()[2];
    const float weight_left = max(1e-3, layout.rule<MaxWeight>().limit - layout.weight());
    out_[Name::boxes_to_go] = squash(view.free_volume / outlook.volume / 8);
    out_[Name::peak] = squash((highest - view.mean_height) / outlook.height);
    out_[Name::headroom] = squash((view.packing->ceiling - highest) / outlook.height);
    out_[Name::weight_allowance] =
        min(1.0f, weight_left * outlook.volume / (outlook.weight * view.free_volume));
    out_[Name::reachable] = view.reachable / view.free_volume;
    out_[Name::balanced] = view.balanced / view.free_volume;
    out_[Name::best_carrier] = view.best_carrier;
    out_[Name::carriers] = view.carriers / view.deck;
  }

  void describe_boxes() {
    const View& view = *view_;
    const Outlook& outlook = view.outlook;
    const Item& next = view.packing->queue[0];
    const float largest = outlook.largest.area();
    out_[Name::in_sight] = squash(view.in_sight / 16.0f);
    out_[Name::waiting_volume] = squash(view.waiting / (view.in_sight * outlook.volume));
    out_[Name::next_volume] = squash(float(next.volume()) / outlook.volume);
    out_[Name::next_may_tip] = next.may_tip();
    out_[Name::run_so_far] = view.run_of(next);
    out_[Name::largest_footprint] = squash(largest / outlook.area - 1);
    out_[Name::largest_on_deck] = squash(2 * largest / view.deck);
  }

  const Table<Spots>& spots_for(const Item& item) {
    view_->points.find(item, spots_);
    return spots_;
  }

  void describe_prospects(const Table<Spots>& table, const Prospects& names) {
    float lowest = view_->packing->ceiling;
    float support = 0;
    float strain = 1;
    for (unsigned block = 0; block < table.blocks(); ++block) {
      const Spots& spots = table[block];
      const Lanes carried = spots.carried / spots.base().area();
      for (int lane = 0; lane < table.size(block); ++lane) {
        lowest = min(lowest, spots.z[lane]);
        support = max(support, carried[lane]);
        strain = min(strain, spots.strain[lane]);
      }
    }
    const float over_mean = squash((lowest - view_->mean_height) / view_->outlook.height);
    out_[names.has_spot] = table.rows > 0;
    out_[names.spots] = squash(table.rows / 8.0f);
    out_[names.lowest] = table.rows > 0 ? over_mean : 1;
    out_[names.support] = support;
    out_[names.strain] = strain;
    out_[names.cover] = cover(table);
  }

  // The share of a coarse grid over the deck that lies under any of the spots.
  float cover(const Table<Spots>& table) const {
    const Rect deck = view_->packing->surface.deck;
    const float columns_a_mm = float(kGrid) / deck.x1;
    const float rows_a_mm = float(kGrid) / deck.y1;
    unsigned rows[kGrid] = {};  // a bit for each cell
    for (unsigned block = 0; block < table.blocks(); ++block) {
      const Rects base = table[block].base();
      const Wholes x0 = whole(base.x0 * columns_a_mm + 0.5f);
      const Wholes x1 = whole(base.x1 * columns_a_mm + 0.5f);
      const Wholes y0 = whole(base.y0 * rows_a_mm + 0.5f);
      const Wholes y1 = whole(base.y1 * rows_a_mm + 0.5f);
      for (int lane = 0; lane < table.size(block); ++lane) {
        const unsigned columns = (1u << x1[lane]) - (1u << x0[lane]);
        const int from = y0[lane];
        const int to = y1[lane];
        for (int row = 0; row < kGrid; ++row) {
          rows[row] |= (from <= row) & (row < to) ? columns : 0;
        }
      }
    }
    float cells = 0;
    for (const unsigned row : rows) {
      cells += __builtin_popcount(row);
    }
    return cells / (kGrid * kGrid);
  }

  View* view_ = nullptr;
  Features<StackFeature> out_;
  Table<Spots> spots_;
};

#undef PROSPECTS_OF

}  // namespace WIDE
