// How much more each box of a stack could take. This guides the search; `Loads` has the last word.
#pragma once

#include "loads.hpp"

namespace palletizer {

// The worst that a box, or anything under it, has. Under a bridge, `edge` and `slack` are upper
// bounds.
struct Reserve {
  float strain;  // how near its load is to the edge of its supports, from 0 to 1
  float spare;   // how many more kilograms it can take
  Ways edge;     // that it would topple over, where tilted gravity from there meets the deck
  Ways slack;    // the moment in kg mm that it has to spare about that edge

  std::array<float, 2> sway;  // `Rocking::sway` on its top, along x and along y

  // Where a load is furthest from toppling it.
  float steadiest_x() const { return (edge[0] - edge[1]) / 2; }
  float steadiest_y() const { return (edge[2] - edge[3]) / 2; }
};

// One box's reserve, as if what it stands on were rock.
inline Reserve own_reserve(const Loads& loads, int index) {
  const Body& body = loads.bodies()[index];
  const Rect hull = body.hull;
  const float lean = loads.tilt() * body.z;
  Ways force, moment, middle, half_span;
  for (int way = 0; way < kWays; ++way) {
    const Load& total = loads.total(index, loads.cases() > 1 ? way + 1 : 0);
    const int sign = backwards(way) ? -1 : 1;
    force[way] = total.force;
    moment[way] = sign * (along_x(way) ? total.x : total.y);
    moment[way] += loads.allowance(index, way);
    middle[way] = sign * (along_x(way) ? hull.x0 + hull.x1 : hull.y0 + hull.y1) / 2.0f + lean;
    half_span[way] = (along_x(way) ? hull.length() : hull.width()) / 2.0f;
  }
  const Ways off_centre = (moment - force * middle) / (force * half_span);

  Reserve own;
  own.strain =
      max({float(body.frozen), off_centre[0], off_centre[1], off_centre[2], off_centre[3]});
  own.spare = body.frozen ? 0 : min(1e9, body.limit - loads.total(index, 0).force);
  own.edge = body.edge + lean;
  own.slack = force * own.edge - moment;
  own.sway = {};
  if (body.doubt.column > 0) {
    own.sway = {loads.rocking().sway(body.doubt.wobble[0]),
                loads.rocking().sway(body.doubt.wobble[1])};
  }
  return own;
}

// Lower a box's reserve to that of the boxes under it, which `found` holds.
inline void inherit(Reserve& own, const Loads& loads, const Body& body,
                    const vector<Reserve>& found, float typical_load) {
  Ways edge = Ways{} - 1e6f;
  Ways slack{};
  for (int k = body.first; k < body.last; ++k) {
    const Reserve& lower = found[loads.contact(k).lower];
    own.spare = min(own.spare, lower.spare);
    if (k < body.firm) {
      own.strain = max(own.strain, lower.strain);
      edge = edge > lower.edge ? edge : lower.edge;
      slack += lower.slack;
    }
  }
  const auto weaker_below = edge * typical_load + slack < own.edge * typical_load + own.slack;
  own.edge = weaker_below ? edge : own.edge;
  own.slack = weaker_below ? slack : own.slack;
}

// `typical_load` is what may come, in kg. It decides which edge under a box matters most.
inline void find_reserves(const Loads& loads, float typical_load, vector<Reserve>& found) {
  found.resize(loads.bodies().size());
  for (size_t index = 0; index < found.size(); ++index) {
    const Body& body = loads.bodies()[index];
    Reserve reserve = own_reserve(loads, index);
    if (body.z > 0) {
      inherit(reserve, loads, body, found, typical_load);
    }
    found[index] = reserve;
  }
}

}  // namespace palletizer
