// What lies under a box, beside it, and in a thin ring round it; a lane for each of its spots.
#pragma once

#include "view.hpp"

namespace WIDE {

class Surroundings {
 public:
  Lanes left, right, back, front;  // the free run on each side, in mm
  Lanes hollow{};                  // mm³ under the box
  Lanes level_tops{};              // how many faces are level with its top
  Lanes plateau{};                 // mm² of those that reach into the ring

  // Areas within the ring, in mm². `names.hpp` describes the features that they become.
  struct Ring {
    Lanes on_deck{}, touch{}, flush{}, almost_flush{}, taller{}, depth{}, roughened{};
    Lanes at_base{}, below_base{}, one_box_off{}, one_twin_off{};
  } ring;

  // `footprint` is the box's base, grown by the gap as the faces are.
  Surroundings(const View& view, const Spots& spots, const Rects& footprint, Mask live)
      : left(footprint.x0),
        right(float(view.packing->surface.deck.x1) - footprint.x1),
        back(footprint.y0),
        front(float(view.packing->surface.deck.y1) - footprint.y1) {
    const Box box(view, spots, footprint);
    for (const View::Face& face : view.faces) {
      const Rects area = face.area.spread();
      const Rects shared = area.meet(footprint);
      shorten_runs(box, area, shared, face.z);
      level_tops += count(abs(face.z - box.top) <= box.tolerance);
      const Lanes alongside = most(shared.length(), shared.width());
      if (positive(least(shared.shorter_side() + box.ring_width, alongside)) & live) {
        add_neighbour(box, face, shared);
      }
    }
  }

 private:
  // What stays the same from face to face.
  struct Box {
    Box(const View& view, const Spots& spots, const Rects& footprint)
        : outlook(view.outlook),
          tolerance(view.packing->layout.problem().tolerance),
          ring_width(view.ring()),
          per_typical_height(1 / view.outlook.height),
          footprint(footprint),
          with_ring{footprint.x0 - ring_width, footprint.y0 - ring_width, footprint.x1 + ring_width,
                    footprint.y1 + ring_width},
          z(spots.z),
          dz(spots.dz),
          top(z + dz),
          per_dz(1 / dz) {}

    const Outlook& outlook;
    float tolerance, ring_width, per_typical_height;
    Rects footprint, with_ring;
    Lanes z, dz, top, per_dz;
  };

  // A face that is above the box's base, and in line with it, ends a run.
  void shorten_runs(const Box& box, const Rects& face, const Rects& shared, float z) {
    const Lanes blocks_along_x = least(z - box.z, shared.width());
    const Lanes blocks_along_y = least(z - box.z, shared.length());
    shorten(left, box.footprint.x0 - face.x1, blocks_along_x);
    shorten(right, face.x0 - box.footprint.x1, blocks_along_x);
    shorten(back, box.footprint.y0 - face.y1, blocks_along_y);
    shorten(front, face.y0 - box.footprint.y1, blocks_along_y);
  }

  static void shorten(Lanes& run, Lanes distance, Lanes blocks) {
    run = least(blocks, distance + 0.5f) > 0 ? least(run, distance) : run;
  }

  void add_neighbour(const Box& box, const View::Face& face, const Rects& shared) {
    const Lanes under_x = most(shared.length(), 0);
    const Lanes under_y = most(shared.width(), 0);
    const Rects near = face.area.spread().meet(box.with_ring);
    // The ring has no corners.
    const Lanes in_ring =
        under_y * (most(near.length(), 0) - under_x) + under_x * (most(near.width(), 0) - under_y);
    const Lanes over_base = face.z - box.z;
    const Lanes off_top = abs(face.z - box.top);
    const Lanes flush = count(off_top <= box.tolerance);
    const Lanes step = off_top * box.per_typical_height;
    const Lanes step_before = abs(over_base) * box.per_typical_height;

    hollow -= under_x * under_y * over_base;
    plateau += where(in_ring > 0, flush * face.size);
    ring.on_deck += in_ring;
    ring.touch += in_ring * least(most(over_base * box.per_dz, 0), 1);
    ring.flush += in_ring * flush;
    ring.almost_flush += in_ring * most(1 - 4 * step, 0);
    ring.taller += where(face.z > box.top + box.tolerance, in_ring);
    ring.depth += where(face.z < box.top, in_ring * least(step, 2));
    ring.roughened += in_ring * (least(step, 1.5f) - least(step_before, 1.5f));
    ring.at_base += where(abs(over_base) <= box.tolerance, in_ring);
    ring.below_base += where(over_base < -box.tolerance, in_ring);
    ring.one_box_off += in_ring * box.outlook.levels(off_top);
    ring.one_twin_off += where(abs(off_top - box.dz) <= box.tolerance, in_ring);
  }
};

}  // namespace WIDE
