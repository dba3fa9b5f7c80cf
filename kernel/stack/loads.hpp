// The statics of a stack: each box passes its whole load down to what it stands on.
// A stack that passes has a set of contact forces that holds it, so the check never errs unsafely.
#pragma once

#include "../model/item.hpp"
#include "../model/problem.hpp"
#include "../model/scatter.hpp"
#include "rocking.hpp"
#include "sharing.hpp"

namespace palletizer {

// The first thing that gives way.
enum class Collapse { none, topples, crushes, topples_when_moved, rocks_over };

class Loads {
 public:
  explicit Loads(const Problem& problem)
      : tilt_(problem.tilt),
        sizes_err_(problem.size_tolerance > 0),
        overhangs_(problem.overhang > 0),
        sliver_(2 * problem.size_tolerance),
        firm_drop_(tilt_ > 0 ? 2 * problem.size_tolerance / 3 : kFar),
        cases_(tilt_ > 0 || sizes_err_ ? 1 + kWays : 1),
        rocking_(tilt_, problem.size_tolerance) {}

  double tilt() const { return tilt_; }
  const vector<Body>& bodies() const { return bodies_; }
  const Contact& contact(int index) const { return contacts_[index]; }

  // Keep no margin for the energy of rocking. Whoever asks for this must shake the stack.
  void dare() { daring_ = true; }

  // All that a box passes down, in one case of `Gravity`.
  const Load& total(int body, int gravity) const { return totals_[body * cases_ + gravity]; }
  const Rocking& rocking() const { return rocking_; }
  int cases() const { return cases_; }
  Scatter& scatter() { return scatter_; }

  // The moment in kg mm that a box must keep in hand one way, because sizes may be wrong.
  double allowance(int index, int way) const {
    if (!sizes_err_) {
      return 0;
    }
    const Gravity gravity(way + 1, tilt_);
    const Body& body = bodies_[index];
    const Load& before = total(index, gravity.index);
    const Load after = rocking_.rocked(before, body, &contacts_[body.first], gravity);
    const double lean = gravity.downhill(after.x - before.x, after.y - before.y);
    return lean + after.force * margin(after, body, way);
  }

  // How far below a box a top may lie and still steady it. On a moving pallet it must be level, or
  // the box would rock onto it. With wrong sizes none is, and `Rocking` allows for a small step.
  int firm_drop() const { return firm_drop_; }

  // What would give way with this box on the stack. Leaves the stack as it was.
  Collapse try_out(const Move& move, const Item& item, const vector<Support>& supports) {
    Undo& undo = fresh_undo();
    push(move, item, supports);
    const Collapse collapse = settle(undo);
    roll_back(undo);
    pop();
    return collapse;
  }

  // A box put there by someone else may stand by forces that this model cannot find. What it and
  // the boxes under it carry is then unknown, so they are given nothing more. One that lacks only
  // the margin for rocking has known loads.
  void add(const Move& move, const Item& item, const vector<Support>& supports) {
    Undo& undo = fresh_undo();
    push(move, item, supports);
    const bool was_daring = std::exchange(daring_, true);
    if (settle(undo) != Collapse::none) {
      roll_back(undo);
      freeze(bodies_.size() - 1);
    }
    daring_ = was_daring;
    note(item);
  }

  // The same loads in one pass from the top down, which tests hold the running totals against.
  static Loads afresh(const Problem& problem, const vector<Move>& moves, const vector<Item>& items,
                      const vector<vector<Support>>& supports) {
    Loads loads(problem);
    loads.dare();
    for (size_t i = 0; i < moves.size(); ++i) {
      loads.push(moves[i], items.at(i), supports[i]);
      loads.note(items[i]);
    }
    for (int index = 0; index < loads.cases_; ++index) {
      vector<char> changed(moves.size(), true);
      loads.pass_down(changed, Gravity(index, problem.tilt), fresh_undo());
    }
    return loads;
  }

 private:
  static constexpr double kMostInset = 10;      // mm
  static constexpr double kLeastWeight = 1e-3;  // kg, for a box of unknown weight

  using Undo = vector<std::pair<Load*, Load>>;

  static Undo& fresh_undo() {
    thread_local Undo undo;
    undo.clear();
    return undo;
  }

  static void roll_back(const Undo& undo) {
    for (auto step = undo.rbegin(); step != undo.rend(); ++step) {
      *step->first = step->second;
    }
  }

  void note(const Item& item) {
    if (sizes_err_) {
      scatter_.note(item);
      rocking_.set_measured(scatter_.is_measured());
    }
  }

  // Add a box that carries only itself, and has passed nothing down yet.
  void push(const Move& move, const Item& item, const vector<Support>& planned) {
    const vector<Support>& supports = sizes_err_ ? rocking_.as_likely(planned, bodies_) : planned;
    const double weight = max(item.weight, kLeastWeight);
    const int first = contacts_.size();
    Body body{kNowhere, Ways{} - 1e6f, move.z, first, first, first, weight + item.max_load, false};
    for (const Support& support : supports) {
      if (is_firm(support)) {
        add_firm_contact(support, body);
      }
    }
    body.firm = contacts_.size();
    for (const Support& support : supports) {
      if (!is_firm(support)) {
        contacts_.push_back(inset(support));
      }
    }
    body.last = contacts_.size();
    if (sizes_err_) {
      body.doubt = rocking_.doubt(item.measured_height(move.dz), supports, bodies_, firm_drop_);
    }
    bodies_.push_back(body);
    passed_.resize(contacts_.size() * cases_);

    const double centre_z = move.z + move.dz / 2.0;
    for (int index = 0; index < cases_; ++index) {
      const Gravity gravity(index, tilt_);
      const double x = move.x + move.dx / 2.0 + gravity.lean_x * centre_z;
      const double y = move.y + move.dy / 2.0 + gravity.lean_y * centre_z;
      totals_.push_back({weight, weight * x, weight * y, weight * centre_z});
    }
  }

  void pop() {
    contacts_.resize(bodies_.back().first);
    bodies_.pop_back();
    totals_.resize(bodies_.size() * cases_);
    passed_.resize(contacts_.size() * cases_);
  }

  bool is_firm(const Support& support) const {
    const int narrowest = min(support.area.length(), support.area.width());
    return support.drop <= firm_drop_ && (narrowest > sliver_ || support.box < 0);
  }

  void add_firm_contact(const Support& support, Body& body) {
    const Contact& added = contacts_.emplace_back(inset(support));
    body.hull = body.hull.join(support.area);
    for (int way = 0; way < kWays; ++way) {
      body.edge[way] = max<float>(body.edge[way], added.edge(way));
    }
  }

  // A knife edge holds nothing, so a tenth of each side is taken off.
  static Contact inset(const Support& support) {
    const Rect area = support.area;
    const double x = min(kMostInset, area.length() / 10.0);
    const double y = min(kMostInset, area.width() / 10.0);
    return {support.box, {area.x0 + x, area.x1 - x}, {area.y0 + y, area.y1 - y}, area.area()};
  }

  // Pass the last box's weight down to the deck, in each case of gravity.
  Collapse settle(Undo& undo) {
    thread_local vector<char> changed;
    for (int index = 0; index < cases_; ++index) {
      changed.assign(bodies_.size(), false);
      changed.back() = true;
      const Collapse collapse = pass_down(changed, Gravity(index, tilt_), undo);
      if (collapse != Collapse::none) {
        return collapse;
      }
    }
    return Collapse::none;
  }

  // Share anew the load of each box that has changed. A box comes after all that it stands on.
  Collapse pass_down(vector<char>& changed, const Gravity& gravity, Undo& undo) {
    thread_local vector<Load> shares;
    for (int index = changed.size() - 1; index >= 0; --index) {
      if (!changed[index]) {
        continue;
      }
      const Body& body = bodies_[index];
      const Collapse collapse = stand(body, total(index, gravity.index), gravity, shares);
      if (collapse != Collapse::none) {
        return collapse;
      }
      for (int k = body.first; body.z > 0 && k < body.last; ++k) {
        bear(k, shares[k - body.first], gravity, undo);
        changed[contacts_[k].lower] = true;
      }
    }
    return Collapse::none;
  }

  // Whether one box takes its load. If so, and it is not on the deck, `shares` is what it passes
  // on.
  Collapse stand(const Body& body, const Load& load, const Gravity& gravity,
                 vector<Load>& shares) const {
    if (body.frozen) {
      return Collapse::topples;
    }
    if (gravity.tilted() && sizes_err_) {
      return stand_rocking(body, load, gravity, shares);
    }
    if (gravity.tilted()) {
      return share(body, load, gravity, shares) ? Collapse::none : Collapse::topples_when_moved;
    }
    if (load.force > body.limit + 1e-7) {
      return Collapse::crushes;
    }
    const bool lies_flat = body.z == 0 && !overhangs_;
    return lies_flat || share(body, load, gravity, shares) ? Collapse::none : Collapse::topples;
  }

  Collapse stand_rocking(const Body& body, const Load& planned, const Gravity& gravity,
                         vector<Load>& shares) const {
    const Load load = rocking_.rocked(planned, body, &contacts_[body.first], gravity);
    const bool has_room = rocking_.room(load, body, gravity) >= margin(load, body, gravity.way());
    if (!has_room || !share(body, load, gravity, shares)) {
      const bool falls_anyway = tilt_ > 0 && rocking_.room(planned, body, gravity) < 0;
      return falls_anyway ? Collapse::topples_when_moved : Collapse::rocks_over;
    }
    rocking_.pass_on(planned, load, body, gravity.way(), shares);
    return Collapse::none;
  }

  double margin(const Load& load, const Body& body, int way) const {
    return daring_ ? 0 : rocking_.margin(load, body, way);
  }

  bool share(const Body& body, const Load& load, const Gravity& gravity,
             vector<Load>& shares) const {
    shares.assign(body.last - body.first, {});
    const Sharing sharing(load, body.z, gravity);
    const Contact* contacts = contacts_.data() + body.first;
    const int count = (gravity.tilted() ? body.firm : body.last) - body.first;
    if (gravity.tilted() && count > 1) {
      for (const double part : {0.15, 0.55}) {
        if (sharing.over_uphill(part, contacts, count, shares.data())) {
          return true;
        }
      }
    }
    return sharing.over_all(contacts, count, shares.data());
  }

  // Replace what one contact passes to the box below.
  void bear(int contact, const Load& now, const Gravity& gravity, Undo& undo) {
    Load& before = passed_[contact * cases_ + gravity.index];
    Load& below = totals_[contacts_[contact].lower * cases_ + gravity.index];
    undo.emplace_back(&before, before);
    undo.emplace_back(&below, below);
    below.force = below.force + now.force - before.force;
    below.x = below.x + now.x - before.x;
    below.y = below.y + now.y - before.y;
    below.z = below.z + now.z - before.z;
    below.swing = below.swing + now.swing - before.swing;
    before = now;
  }

  void freeze(int index) {
    if (index < 0 || bodies_[index].frozen) {
      return;
    }
    bodies_[index].frozen = true;
    for (int k = bodies_[index].first; k < bodies_[index].last; ++k) {
      freeze(contacts_[k].lower);
    }
  }

  double tilt_;
  bool sizes_err_;
  bool overhangs_;  // a box on the deck may be carried only in part
  int sliver_;      // mm; a contact that is no wider may not be there at all
  int firm_drop_;
  int cases_;
  bool daring_ = false;
  Scatter scatter_;
  Rocking rocking_;
  vector<Body> bodies_;
  vector<Contact> contacts_;
  vector<Load> totals_;  // for each body, in each case
  vector<Load> passed_;  // for each contact, in each case
};

}  // namespace palletizer
