// What the fitness network sees of a move. `names.hpp` says what each feature measures.
#pragma once

#include "surroundings.hpp"

namespace WIDE {

// For a block of spots.
struct alignas(sizeof(Lanes)) MoveFeatures {
  Lanes& operator[](MoveFeature name) { return values[int(name)]; }
  Lanes operator[](MoveFeature name) const { return values[int(name)]; }

  Features<MoveFeature> of_lane(int lane) const {
    Features<MoveFeature> features;
    for (int index = 0; index < kMoveFeatures; ++index) {
      features.values[index] = values[index][lane];
    }
    return features;
  }

  Lanes values[kMoveFeatures];
};

// What is the same for every spot of one waiting box.
struct Waiting {
  static constexpr int kMostCompared = 128;

  Waiting(const View& view, const Item& item)
      : item(item), run_so_far(view.run_of(item)), peers(-item.area()) {
    const int tolerance = view.packing->layout.problem().tolerance;
    for (int slot = 0; slot < min(view.in_sight, kMostCompared); ++slot) {
      const Item& other = view.packing->queue[slot];
      twins += other.kind == item.kind;
      peers += abs(other.height - item.height) <= tolerance ? other.area() : 0;
    }
  }

  const Item& item;
  float run_so_far;
  float peers;       // mm² of the others in sight that are of its height
  float twins = -1;  // how many others in sight are of its kind
};

class MoveDescriber {
 public:
  MoveDescriber(const View& view, const Waiting& waiting, const Spots& spots, Mask live)
      : view_(view),
        outlook_(view.outlook),
        waiting_(waiting),
        spots_(spots),
        gap_(view.packing->layout.problem().gap),
        ceiling_(view.packing->ceiling),
        per_height_(1 / outlook_.height),
        per_area_(1 / outlook_.area),
        per_side_(1 / outlook_.side),
        base_(spots.base()),
        footprint_{base_.x0, base_.y0, base_.x1 + gap_, base_.y1 + gap_},
        area_(spots.dx * spots.dy),
        top_(spots.z + spots.dz),
        headroom_(ceiling_ - top_),
        per_dz_(1 / spots.dz),
        seat_(view.points.seats.under(spots, live)),
        around_(view, spots, footprint_, live) {
    for (Mask lanes = live; lanes;) {
      take_floor(pop(lanes));
    }
  }

  // How many times as dense the box is as the flimsiest that would carry it.
  Lanes overload() const { return float(waiting_.item.density()) / seat_.flimsiest; }

  void describe(MoveFeatures& out) const {
    describe_box(out);
    describe_height(out);
    describe_headroom(out);
    describe_runs(out);
    describe_rows(out);
    describe_ring(out);
    describe_seat(out);
    describe_ledges(out);
    describe_hard_boxes(out);
    describe_steadiness(out);
  }

 private:
  using Name = MoveFeature;

  // On the deck, the whole floor is the box's carrier.
  void take_floor(int lane) {
    const Floor& floor = view_.points.floors[spots_.floor[lane]];
    floor_area_[lane] = floor.area;
    if (floor.z == 0) {
      seat_.ledge.set(lane, floor.room);
      seat_.carriers[lane] = floor.area;
    }
  }

  void describe_box(MoveFeatures& out) const {
    const Item& item = waiting_.item;
    const Lanes dx = footprint_.length();
    const Lanes dy = footprint_.width();
    const Lanes waiting_peers = waiting_.peers * per_area_ * count(spots_.dz == float(item.height));
    out[Name::volume] = squash(all(item.volume() / outlook_.volume));
    out[Name::footprint] = squash(area_ * per_area_);
    out[Name::slenderness] = squash(spots_.dz / least(dx, dy));
    out[Name::lengthwise] = (dx - dy) / (dx + dy);
    out[Name::weight] = squash(all(float(item.weight) / outlook_.weight));
    out[Name::peers] = squash(waiting_peers + 4 * outlook_.levels(spots_.dz));
    out[Name::twins] = squash(all(waiting_.twins));
    out[Name::run_so_far] = all(waiting_.run_so_far);
    out[Name::carries] = outlook_.carried_by(spots_.dx, spots_.dy);
  }

  void describe_height(MoveFeatures& out) const {
    const float highest = view_.packing->layout.extent()[2];
    const float lowest = view_.points.floors.lowest;
    out[Name::altitude] = spots_.z / ceiling_;
    out[Name::base_over_mean] = squash((spots_.z - view_.mean_height) * per_height_);
    out[Name::base_over_lowest] = squash((spots_.z - lowest) * per_height_);
    out[Name::top_over_mean] = squash((top_ - view_.mean_height) * per_height_);
    out[Name::top_over_stack] = squash((top_ - highest) * per_height_);
    out[Name::hollow] = squash(4 / outlook_.volume * around_.hollow);
    out[Name::hollow_for_its_size] = squash(8 * around_.hollow * per_dz_ / area_);
    out[Name::plateau] = squash(around_.plateau * per_area_);
    out[Name::level_tops] = squash(around_.level_tops);
  }

  void describe_headroom(MoveFeatures& out) const {
    const Lanes too_low = 1 - outlook_.fits_under(headroom_);
    out[Name::headroom] = squash(headroom_ * per_height_);
    out[Name::dead_headroom] = squash(2 / outlook_.volume * too_low * headroom_ * area_);
    out[Name::headroom_filled] = squash(8 * outlook_.levels(headroom_));
    out[Name::column_misfit] = remainder(headroom_, spots_.dz) * per_dz_;
  }

  void describe_runs(MoveFeatures& out) const {
    const Lanes left = around_.left;
    const Lanes right = around_.right;
    const Lanes back = around_.back;
    const Lanes front = around_.front;
    const Lanes slivers = (too_narrow(left) + too_narrow(right)) * footprint_.width() +
                          (too_narrow(back) + too_narrow(front)) * footprint_.length();
    const float ring = view_.ring();
    const Lanes snug =
        count(left < ring) + count(right < ring) + count(back < ring) + count(front < ring);
    const Rect deck = view_.packing->surface.deck;
    out[Name::slivers] = squash(2 * per_area_ * slivers);
    out[Name::least_play] = squash(least(left + right, back + front) * per_side_);
    out[Name::most_play] = squash(most(left + right, back + front) * per_side_);
    out[Name::off_the_walls] = squash(4 * per_side_ * (least(left, right) + least(back, front)));
    out[Name::snug_sides] = snug / 4;
    out[Name::off_centre] = abs((footprint_.x0 + footprint_.x1) / float(deck.x1) - 1) +
                            abs((footprint_.y0 + footprint_.y1) / float(deck.y1) - 1);
  }

  // Room for more of the same.
  void describe_rows(MoveFeatures& out) const {
    const Lanes dx = footprint_.length();
    const Lanes dy = footprint_.width();
    const Lanes run_x = most(around_.left, around_.right);
    const Lanes run_y = most(around_.back, around_.front);
    const Lanes rest_x = remainder(run_x, dx);
    const Lanes rest_y = remainder(run_y, dy);
    const Lanes least_x = least(rest_x, remainder(run_x, dy));
    const Lanes least_y = least(remainder(run_y, dx), rest_y);
    out[Name::row_remainder] = squash((least_x + least_y) * per_side_);
    out[Name::row_misfit] = (rest_x / dx + rest_y / dy) / 2;
  }

  void describe_ring(MoveFeatures& out) const {
    const Surroundings::Ring& ring = around_.ring;
    const Lanes per_ring = 0.5f / (view_.ring() * (footprint_.length() + footprint_.width()));
    out[Name::ring_off_deck] = 1 - ring.on_deck * per_ring;
    out[Name::ring_touch] = ring.touch * per_ring;
    out[Name::ring_flush] = ring.flush * per_ring;
    out[Name::ring_almost_flush] = ring.almost_flush * per_ring;
    out[Name::ring_taller] = ring.taller * per_ring;
    out[Name::ring_depth] = ring.depth * per_ring;
    out[Name::ring_roughened] = ring.roughened * per_ring;
    out[Name::ring_at_base] = ring.at_base * per_ring;
    out[Name::ring_below_base] = ring.below_base * per_ring;
    out[Name::ring_one_box_off] = squash(8 * ring.one_box_off * per_ring);
    out[Name::ring_one_twin_off] = squash(8 * ring.one_twin_off * per_ring);
  }

  void describe_seat(MoveFeatures& out) const {
    const Lanes load_to_come = 1e-3f + view_.density * area_ * headroom_;  // kg
    const Lanes can_take = least(seat_.spare, waiting_.item.max_load);
    out[Name::support] = seat_.carried / area_;
    out[Name::stance] = seat_.hull.area() / area_;
    out[Name::bridging] = spots_.z > 0 ? 1 - 1 / seat_.count : all(-1);
    out[Name::ties] = count(seat_.tied > 1);
    out[Name::uneven_seat] = 1 - seat_.level / seat_.carried;
    out[Name::seat_carries] = seat_.carries;
    out[Name::strain] = seat_.strain;
    out[Name::crush_risk] = 1 - least(can_take / load_to_come, 1);
  }

  // What it leaves of the tops that it stands on.
  void describe_ledges(MoveFeatures& out) const {
    const Rects& ledge = seat_.ledge;
    const Lanes along_x = wasted_ledge(base_.x0 - ledge.x0, around_.left) +
                          wasted_ledge(ledge.x1 - base_.x1, around_.right);
    const Lanes along_y = wasted_ledge(base_.y0 - ledge.y0, around_.back) +
                          wasted_ledge(ledge.y1 - base_.y1, around_.front);
    const Lanes wasted = along_x * footprint_.width() + along_y * footprint_.length();
    const Lanes flush = count(ledge.x0 == base_.x0) + count(ledge.x1 == base_.x1) +
                        count(ledge.y0 == base_.y0) + count(ledge.y1 == base_.y1);
    out[Name::ledges] = squash(2 * per_area_ * wasted);
    out[Name::flush_edges] = flush / 4;
    out[Name::carriers_covered] = seat_.carried / seat_.carriers;
    out[Name::floor_left] = squash((floor_area_ - seat_.carried) * per_area_);
  }

  // Room kept for the boxes that are hard to place.
  void describe_hard_boxes(MoveFeatures& out) const {
    const Item& large = outlook_.large;
    const Item& largest = outlook_.largest;
    describe_blocking(view_.large_spots, out[Name::large_blocked], out[Name::large_shut_out]);
    describe_blocking(view_.largest_spots, out[Name::largest_blocked], out[Name::largest_shut_out]);
    describe_blocking(view_.quarter_spots, out[Name::quarter_blocked], out[Name::quarter_shut_out]);
    out[Name::large_seated] = seated(large.area(), large.lowest());
    out[Name::largest_seated] = seated(largest.area(), largest.lowest());
    out[Name::quarter_seated] = seated(view_.deck / 4, largest.lowest());
    out[Name::room_for_largest] = squash(all(view_.largest_spots.rows / 4.0f));
    out[Name::room_for_quarter] = squash(all(view_.quarter_spots.rows / 4.0f));
  }

  void describe_blocking(const Table<Spots>& others, Lanes& share, Lanes& shut_out) const {
    Lanes blocked{};
    for (unsigned block = 0; block < others.blocks(); ++block) {
      const Rects other = others[block].base();
      const int size = others.size(block);
      for (int lane = 0; lane < size; ++lane) {
        const Lanes x = least(other.x1[lane] - footprint_.x0, footprint_.x1 - other.x0[lane]);
        const Lanes y = least(other.y1[lane] - footprint_.y0, footprint_.y1 - other.y0[lane]);
        const Lanes z = top_ - others[block].z[lane];
        blocked = least(least(x, y), z) > 0 ? blocked + 1 : blocked;
      }
    }
    const float spots = others.rows;
    share = blocked / (spots + 1e-3f);
    shut_out = count(blocked >= max(spots, 1.0f));
  }

  Lanes seated(float area, float height) const {
    return where(headroom_ >= height, least((area_ + around_.plateau) / area, 1));
  }

  void describe_steadiness(MoveFeatures& out) const {
    const Seats& seats = view_.points.seats;
    const float weight = waiting_.item.weight;
    const Summits summits = seats.summits(spots_, seat_, weight, view_.density * area_);
    const Lanes lost = least(seat_.summit, ceiling_) - least(summits.lowest(), ceiling_);
    out[Name::summit] = squash((summits.lowest() - ceiling_) * per_height_ / 2);
    out[Name::balanced_summit] = squash((summits.balanced() - ceiling_) * per_height_ / 2);
    out[Name::summit_lost] = squash(lost * per_height_);
    out[Name::steadiness] = squash(4 * per_side_ * seats.steadiness(spots_, seat_, weight));
  }

  // How much of a run is likely to stay empty.
  Lanes too_narrow(Lanes run) const { return run * (1 - outlook_.fits_across(run - gap_)); }

  // The same for a ledge, past which a box may stick out a little.
  Lanes wasted_ledge(Lanes ledge, Lanes run) const {
    const Lanes usable = outlook_.fits_across(least(run, ledge * 1.25f + view_.ring()) - gap_);
    return least(most(ledge, 0), run) * (1 - usable);
  }

  static Lanes remainder(Lanes run, Lanes edge) {
    return run - edge * truncated((run + 0.5f) / edge);
  }

  const View& view_;
  const Outlook& outlook_;
  const Waiting& waiting_;
  const Spots& spots_;
  const float gap_, ceiling_;
  const float per_height_, per_area_, per_side_;  // of the typical box
  const Rects base_;
  const Rects footprint_;  // the base, grown by the gap as the surface's faces are
  const Lanes area_, top_, headroom_, per_dz_;
  Seat seat_;
  const Surroundings around_;
  Lanes floor_area_{};
};

}  // namespace WIDE
