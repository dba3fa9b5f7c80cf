// What wrong heights do to a stack.
//
// Tops that are planned to be level are not, so a box that bridges them does not lie flat. It
// leans, with all that it carries. Pushed, it rocks from one top onto another and gains energy,
// which must not be enough to tip it, or a box above or below it, over an edge.
//
// The lean is geometry. The shares of the energy are fitted to stacks that were moved in MuJoCo.
#pragma once

#include "body.hpp"

namespace palletizer {

class Rocking {
 public:
  Rocking(double tilt, int size_tolerance) : tilt_(tilt), tolerance_(size_tolerance) {}

  // Whether the sizes come from a scanner. If so, what sets boxes of a kind apart is mostly noise.
  void set_measured(bool is_measured) { trust_ = is_measured ? kMeasuredTrust : 1; }

  // The supports, each with the drop that it is likely to have. Kinds that are planned level may
  // be known not to be. The list lasts until this thread's next call.
  const vector<Support>& as_likely(const vector<Support>& planned,
                                   const vector<Body>& bodies) const {
    if (planned.size() < 2) {
      return planned;
    }
    int highest = 0;
    for (const Support& support : planned) {
      highest = max(highest, measured_top(support, bodies));
    }
    thread_local vector<Support> likely;
    likely = planned;
    for (Support& support : likely) {
      const int measured = highest - measured_top(support, bodies);
      support.drop = std::lround(trust_ * measured + (1 - trust_) * support.drop);
    }
    return likely;
  }

  // For a box of this measured height on these likely supports. `bodies` are the boxes placed so
  // far. It is not taken to rock onto a top that lies more than `firm_drop` lower.
  Doubt doubt(int measured_height, const vector<Support>& supports, const vector<Body>& bodies,
              int firm_drop) const {
    Seating seating;
    for (const Support& support : supports) {
      if (support.drop <= firm_drop) {
        seating.add(support, support.box < 0 ? Doubt{} : bodies[support.box].doubt);
      }
    }
    Doubt doubt;
    doubt.measured_top = seating.highest + measured_height;
    doubt.column = seating.longest + 1;
    doubt.wobble_below = seating.wobble;
    doubt.wobble = seating.wobble;
    if (seating.count > 1) {
      add_step(doubt, seating);
    }
    return doubt;
  }

  // The load as it is once the box has leaned, and rocked, the way of the tilt.
  Load rocked(Load load, const Body& body, const Contact* contacts, const Gravity& gravity) const {
    if (!body.doubt.bridges()) {
      return load;
    }
    const int way = gravity.way();
    const double height = height_of(load, body);
    const double line = line_of(load, body, gravity);
    const double pivot = last_edge_before(line, body, contacts, way);
    const double span = max(1.0, body.edge[way] - pivot);
    const double angle = body.doubt.likely_step / span;
    load.swing += kOwnSwing * load.force * angle * clamp(line - pivot, 0.0, tilt_ * height);

    // Standing still, it must bear the worst step too. The tilt already stands for part of that.
    const double lean = max(angle, worst_lean(load, body, contacts, gravity) - tilt_);
    (along_x(way) ? load.x : load.y) += load.force * height * (backwards(way) ? -lean : lean);
    return load;
  }

  // How far inside the edge a load's line must stay. To tip over an edge that is d away, a load at
  // height h must rise by d² / 2h.
  double margin(const Load& load, const Body& body, int way) const {
    const double height = height_of(load, body);
    const double wobble = body.doubt.wobble_below[axis_of(way)];
    const double rise = max(0.0, load.swing) / load.force + kKick * wobble * tilt_ * height;
    return std::sqrt(2 * height * rise) + height * wobble / 2;
  }

  // The same margin for a column on a box that may rock by this angle, as a further tilt.
  float sway(float wobble) const { return std::sqrt(2 * kKick * wobble * tilt_) + wobble / 2; }

  // How many mm the load's line is inside the box's edge.
  double room(const Load& load, const Body& body, const Gravity& gravity) const {
    return body.edge[gravity.way()] - line_of(load, body, gravity);
  }

  // Give each share of a load its height and its energy. `before` is the load, not yet `rocked`.
  void pass_on(const Load& before, const Load& after, const Body& body, int way,
               vector<Load>& shares) const {
    const Doubt& doubt = body.doubt;
    // A bridge steadies the boxes under it only once they have tipped far enough to close the
    // step, and it sinks as they do. It does not turn with them, so its load acts at their tops.
    const double split = max(kLeastSplit, doubt.split[axis_of(way)]);
    const double sinking = kSinking * tilt_ * after.force * doubt.likely_step * split;
    const double swing = max(kPassedOn * after.swing, kPassedOn * before.swing + sinking);
    const double z = doubt.bridges() ? body.z : after.z / after.force;
    for (Load& share : shares) {
      share.z = z * share.force;
      share.swing = swing * share.force / after.force;
    }
  }

 private:
  static constexpr double kLikelyError = 0.3;    // of the tolerance, in one box's height
  static constexpr double kOwnSwing = 0.35;      // of the energy of a free fall over the step
  static constexpr double kPassedOn = 0.7;       // of a box's energy, to those under it
  static constexpr double kKick = 0.6;           // of a bridge's swing, to a box on it
  static constexpr double kSinking = 1.65;       // of its weight times the step, for a tilt of 1
  static constexpr double kMeasuredTrust = 0.1;  // of a measured step, that is real
  static constexpr float kLeastSplit = 0.3;      // supports that lie abreast let it rock a little

  // What one box stands on.
  struct Seating {
    int count = 0;
    int highest = 0;  // of the measured tops
    int lowest = kFar;
    int drop = 0;     // the largest that is likely
    int longest = 0;  // of the columns
    int second_longest = 0;
    Rect hull = kNowhere;                   // round the contacts
    Rect common{-kFar, -kFar, kFar, kFar};  // along each axis, what they all cover
    std::array<float, 2> wobble{};

    void add(const Support& support, const Doubt& under) {
      ++count;
      highest = max(highest, under.measured_top);
      lowest = min(lowest, under.measured_top);
      drop = max(drop, support.drop);
      second_longest = max(second_longest, min(longest, under.column));
      longest = max(longest, under.column);
      hull = hull.join(support.area);
      common = common.meet(support.area);
      wobble[0] = max(wobble[0], under.wobble[0]);
      wobble[1] = max(wobble[1], under.wobble[1]);
    }
  };

  static int measured_top(const Support& support, const vector<Body>& bodies) {
    return support.box < 0 ? 0 : bodies[support.box].doubt.measured_top;
  }

  // At worst every error in two columns goes the same way. Likely, they add up as squares do.
  void add_step(Doubt& doubt, const Seating& seating) const {
    const int errors = seating.longest + seating.second_longest;
    const int measured = seating.highest - seating.lowest;
    doubt.worst_step = measured + tolerance_ * errors;
    doubt.likely_step = seating.drop + kLikelyError * tolerance_ * std::sqrt(errors);

    const int spans[] = {seating.hull.length(), seating.hull.width()};
    const int common[] = {seating.common.length(), seating.common.width()};
    for (int axis = 0; axis < 2; ++axis) {
      doubt.split[axis] = 1 - max(0, common[axis]) / float(spans[axis]);
      const float angle = doubt.likely_step / (spans[axis] / 2.0f);
      doubt.wobble[axis] = max(doubt.wobble[axis], doubt.split[axis] * angle);
    }
  }

  // Standing still, a box leans only about an edge that its upright load is past.
  double worst_lean(const Load& load, const Body& body, const Contact* contacts,
                    const Gravity& gravity) const {
    const int way = gravity.way();
    const double line = line_of(load, body, gravity) - tilt_ * height_of(load, body);
    const double pivot = last_edge_before(line, body, contacts, way);
    return body.doubt.worst_step / max(1.0, body.edge[way] - pivot);
  }

  // The edge that the box would pivot on, if that top were the highest.
  static double last_edge_before(double line, const Body& body, const Contact* contacts, int way) {
    double pivot = -body.edge[opposite(way)];
    for (int k = 0; k < body.firm - body.first; ++k) {
      if (contacts[k].edge(way) < line) {
        pivot = max(pivot, contacts[k].edge(way));
      }
    }
    return pivot;
  }

  static double height_of(const Load& load, const Body& body) {
    return max(0.0, load.z / load.force - body.z);
  }

  // Where it meets the box's base, along the way of the tilt.
  double line_of(const Load& load, const Body& body, const Gravity& gravity) const {
    return gravity.downhill(load.x, load.y) / load.force - tilt_ * body.z;
  }

  double tilt_;
  int tolerance_;
  double trust_ = 1;
};

}  // namespace palletizer
