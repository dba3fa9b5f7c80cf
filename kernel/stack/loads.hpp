// The statics of a stack: each box passes its whole load down to what it stands on.
// A stack that passes has a set of contact forces that holds it, so the check never errs unsafely.
#pragma once

#include "../model/item.hpp"
#include "../model/move.hpp"
#include "sharing.hpp"

namespace palletizer {

// A top under a box.
struct Support {
  int box;    // -1: the deck
  Rect area;  // that the two share
  int drop;   // mm by which it is lower than the box's base
};

// The first thing that gives way.
enum class Collapse { none, topples, crushes, topples_when_moved };

// A placed box. Its contacts run from `first` to `last`. On a moving pallet only those before
// `firm` count: it would rock onto a lower one, and the swing topples columns that would else hold.
struct Body {
  Rect hull;  // round the firm contacts
  Ways edge;  // how far they reach each way, after the inset
  int z;
  int first;
  int firm;
  int last;
  double limit;  // kg that it may pass down, its own weight included
  bool frozen;   // it is given nothing more to carry
};

class Loads {
 public:
  explicit Loads(double tilt) : tilt_(tilt), cases_(Gravity::cases(tilt)) {}

  double tilt() const { return tilt_; }
  const vector<Body>& bodies() const { return bodies_; }
  const Contact& contact(int index) const { return contacts_[index]; }

  // All that a box passes down, in one case of `Gravity`.
  const Load& total(int body, int gravity) const { return totals_[body * cases_ + gravity]; }
  int cases() const { return cases_; }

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
  // the boxes under it carry is then unknown, so they are given nothing more.
  void add(const Move& move, const Item& item, const vector<Support>& supports) {
    Undo& undo = fresh_undo();
    push(move, item, supports);
    if (settle(undo) != Collapse::none) {
      roll_back(undo);
      freeze(bodies_.size() - 1);
    }
  }

  // The same loads in one pass from the top down, which tests hold the running totals against.
  static Loads afresh(double tilt, const vector<Move>& moves, const vector<Item>& items,
                      const vector<vector<Support>>& supports) {
    Loads loads(tilt);
    for (size_t i = 0; i < moves.size(); ++i) {
      loads.push(moves[i], items.at(i), supports[i]);
    }
    for (int index = 0; index < loads.cases_; ++index) {
      vector<char> changed(moves.size(), true);
      loads.pass_down(changed, Gravity(index, tilt), fresh_undo());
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

  // Add a box that carries only itself, and has passed nothing down yet.
  void push(const Move& move, const Item& item, const vector<Support>& supports) {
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
    bodies_.push_back(body);
    passed_.resize(contacts_.size() * cases_);

    const double centre_z = move.z + move.dz / 2.0;
    for (int index = 0; index < cases_; ++index) {
      const Gravity gravity(index, tilt_);
      const double x = move.x + move.dx / 2.0 + gravity.lean_x * centre_z;
      const double y = move.y + move.dy / 2.0 + gravity.lean_y * centre_z;
      totals_.push_back({weight, weight * x, weight * y});
    }
  }

  void pop() {
    contacts_.resize(bodies_.back().first);
    bodies_.pop_back();
    totals_.resize(bodies_.size() * cases_);
    passed_.resize(contacts_.size() * cases_);
  }

  bool is_firm(const Support& support) const { return support.drop == 0 || tilt_ == 0; }

  void add_firm_contact(const Support& support, Body& body) {
    const Contact& added = contacts_.emplace_back(inset(support));
    const Ways edge{float(added.x[1]), float(-added.x[0]), float(added.y[1]), float(-added.y[0])};
    body.hull = body.hull.join(support.area);
    body.edge = body.edge > edge ? body.edge : edge;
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
      const Load& load = total(index, gravity.index);
      if (body.frozen) {
        return Collapse::topples;
      }
      if (!gravity.tilted() && load.force > body.limit + 1e-7) {
        return Collapse::crushes;
      }
      if (!gravity.tilted() && body.z == 0) {
        continue;
      }
      if (!share(body, load, gravity, shares)) {
        return gravity.tilted() ? Collapse::topples_when_moved : Collapse::topples;
      }
      for (int k = body.first; body.z > 0 && k < body.last; ++k) {
        bear(k, shares[k - body.first], gravity, undo);
        changed[contacts_[k].lower] = true;
      }
    }
    return Collapse::none;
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
  int cases_;
  vector<Body> bodies_;
  vector<Contact> contacts_;
  vector<Load> totals_;  // for each body, in each case
  vector<Load> passed_;  // for each contact, in each case
};

}  // namespace palletizer
