// Equilibrium and crush limits: each box passes its whole load down to what it stands on.
// A stack that passes has a set of contact forces that holds it, so the check never errs unsafely.
#pragma once

#include "problem.hpp"

namespace palletizer {

struct Support {
  int box;  // -1: the deck
  Rect area;
  int drop;  // how much lower it is than the box's base
};

// A number for each way that a stack can topple: towards +x, -x, +y and -y.
constexpr int kWays = 4;
using Ways = float __attribute__((vector_size(4 * kWays)));

// The worst that a box, or anything under it, has.
struct Reserve {
  float strain;  // how near its load is to the edge of its supports, from 0 to 1
  float spare;   // how many more kilograms it can take
  // The edge that it would topple over, where tilted gravity from there meets the deck, and the
  // moment in kg mm that it has to spare about it. Under a bridge, these are upper bounds.
  Ways edge, slack;

  // Where a load is furthest from toppling it.
  std::pair<float, float> steadiest() const {
    return {(edge[0] - edge[1]) / 2, (edge[2] - edge[3]) / 2};
  }
};

class Loads {
 public:
  // Sideways acceleration is gravity tilted four ways, beside the upright case.
  explicit Loads(double tilt) : tilt_(tilt), cases_(tilt > 0 ? 5 : 1) {}

  // Whether the stack would hold with this box on it. With `keep` the box stays in any case.
  Refusal add(const Move& m, const Item& item, const vector<Support>& supports, bool keep) {
    thread_local Undo undo;
    undo.clear();
    const int index = bodies_.size(), first = contacts_.size();
    Body body{kNowhere, Ways{} - 1e6f, m.z, first, first, first, 0, false};
    for (const bool firm : {true, false})
      for (const auto& [lower, r, drop] : supports) {
        if (firm != (drop == 0 || tilt_ == 0)) continue;
        // A knife edge holds nothing.
        const double x = min(10.0, r.length() / 10.0), y = min(10.0, r.width() / 10.0);
        contacts_.push_back({lower, {r.x0 + x, r.x1 - x}, {r.y0 + y, r.y1 - y}, r.area()});
        ++body.last;
        if (!firm) continue;
        const Ways edge{float(r.x1 - x), float(-r.x0 - x), float(r.y1 - y), float(-r.y0 - y)};
        body.hull = body.hull.join(r), body.edge = body.edge > edge ? body.edge : edge;
        ++body.firm;
      }
    const double weight = max(item.weight, 1e-3);
    body.limit = weight + item.max_load;
    bodies_.push_back(body);
    for (int c = 0; c < cases_; ++c) {
      const double z = m.z + m.dz / 2.0;
      totals_.push_back({weight, weight * (m.x + m.dx / 2.0 + lean_x(c) * z),
                         weight * (m.y + m.dy / 2.0 + lean_y(c) * z)});
    }
    passed_.resize(contacts_.size() * cases_);
    Refusal found = Refusal::none;
    for (int c = 0; c < cases_ && found == Refusal::none; ++c) found = settle(index, c, undo);
    if (keep && found == Refusal::none) return found;
    for (auto step = undo.rbegin(); step != undo.rend(); ++step) *step->first = step->second;
    if (keep) {
      freeze(index);
      return found;
    }
    bodies_.pop_back();
    contacts_.resize(first);
    totals_.resize(index * cases_);
    passed_.resize(first * cases_);
    return found;
  }

  // `weight` is a typical load to come, in kg. It decides which edge under a box matters most.
  void reserves(float weight, vector<Reserve>& found) const {
    found.resize(bodies_.size());
    for (size_t i = 0; i < bodies_.size(); ++i) {
      const Body& b = bodies_[i];
      const float spare = b.frozen ? 0 : min(1e9, b.limit - totals_[i * cases_].force);
      Reserve own{float(b.frozen), spare, {}, {}};
      const Rect h = b.hull;
      const int middles[kWays] = {h.x0 + h.x1, -h.x0 - h.x1, h.y0 + h.y1, -h.y0 - h.y1};
      const float lean = tilt_ * b.z;
      Ways force, moment, middle, half;
      for (int way = 0; way < kWays; ++way) {
        const Load& t = totals_[i * cases_ + (cases_ > 1) * (way + 1)];
        force[way] = t.force, moment[way] = (way < 2 ? t.x : t.y) * (way % 2 ? -1 : 1);
        middle[way] = middles[way] / 2.0f + lean;
        half[way] = (way < 2 ? h.length() : h.width()) / 2.0f;
      }
      own.edge = b.edge + lean, own.slack = force * own.edge - moment;
      const Ways off = (moment - force * middle) / (force * half);
      own.strain = max({own.strain, off[0], off[1], off[2], off[3]});
      Ways edge = Ways{} - 1e6f, slack{};
      for (int k = b.first; b.z > 0 && k < b.last; ++k) {
        const Reserve& lower = found[contacts_[k].lower];
        own.spare = min(own.spare, lower.spare);
        if (k >= b.firm) continue;
        own.strain = max(own.strain, lower.strain);
        edge = edge > lower.edge ? edge : lower.edge, slack += lower.slack;
      }
      if (b.z > 0) {
        const auto worse = edge * weight + slack < own.edge * weight + own.slack;
        own.edge = worse ? edge : own.edge, own.slack = worse ? slack : own.slack;
      }
      found[i] = own;
    }
  }

 private:
  // A downward force, and its moments about the point where its line meets the deck's plane.
  struct Load { double force = 0, x = 0, y = 0; };
  struct Contact { int lower; double x[2], y[2], area; };
  // Its contacts run from `first` to `last`. On a moving pallet only those before `firm` count:
  // a box would rock onto a lower one, and the swing topples columns that rigid boxes would hold.
  struct Body { Rect hull; Ways edge; int z, first, firm, last; double limit; bool frozen; };
  using Undo = vector<std::pair<Load*, Load>>;

  double lean_x(int c) const { return tilt_ * ((c == 1) - (c == 2)); }
  double lean_y(int c) const { return tilt_ * ((c == 3) - (c == 4)); }

  Refusal settle(int top, int c, Undo& undo) {
    thread_local vector<char> changed;
    thread_local vector<Load> shares;
    changed.assign(top + 1, false);
    changed[top] = true;
    for (int i = top; i >= 0; --i) {
      if (!changed[i]) continue;
      const Body& b = bodies_[i];
      const Load total = totals_[i * cases_ + c];
      if (b.frozen) return Refusal::equilibrium;
      if (c == 0 && total.force > b.limit + 1e-7) return Refusal::crush;
      if (c == 0 && b.z == 0) continue;
      // A box that bridges others steadies them most by bearing on their uphill parts.
      const bool bridges = c > 0 && b.firm - b.first > 1;
      if (!(bridges && (share(b, total, c, 0.15, shares) || share(b, total, c, 0.55, shares))) &&
          !share(b, total, c, 1, shares))
        return c ? Refusal::acceleration : Refusal::equilibrium;
      for (int k = b.first; b.z > 0 && k < b.last; ++k) {
        Load &old = passed_[k * cases_ + c], &below = totals_[contacts_[k].lower * cases_ + c];
        const Load& now = shares[k - b.first];
        undo.emplace_back(&old, old);
        undo.emplace_back(&below, below);
        below = {below.force + now.force - old.force, below.x + now.x - old.x,
                 below.y + now.y - old.y};
        old = now;
        changed[contacts_[k].lower] = true;
      }
    }
    return Refusal::none;
  }

  // Share a load as springs at the contacts' corners would: the pressure is a plane, cut off
  // where it would pull. The corners that bear are found by repeating until they stay the same.
  // Only the uphill `part` of each contact is used.
  bool share(const Body& b, const Load& total, int c, double part, vector<Load>& shares) const {
    const double px = total.x / total.force, py = total.y / total.force;
    const double x0 = px - lean_x(c) * b.z, y0 = py - lean_y(c) * b.z;
    const int count = (c ? b.firm : b.last) - b.first;
    thread_local vector<Contact> used;
    used.assign(&contacts_[b.first], &contacts_[b.first] + count);
    Contact* contacts = used.data();
    const int down = c % 2;  // the index of the downhill edge
    bool within = part == 1;
    for (int k = 0; part < 1 && k < count; ++k) {
      double* edges = c < 3 ? contacts[k].x : contacts[k].y;
      edges[down] = edges[1 - down] + part * (edges[down] - edges[1 - down]);
      within |= (edges[down] > (c < 3 ? x0 : y0)) == down;
    }
    if (!within) return false;
    shares.assign(b.last - b.first, {});
    if (count == 1) {
      shares[0] = total;
      const Contact& only = *contacts;
      return only.x[0] <= x0 && x0 <= only.x[1] && only.y[0] <= y0 && y0 <= only.y[1];
    }
    double p = 1, px_slope = 0, py_slope = 0;
    for (int round = 0; round < 10; ++round) {
      double s = 0, sx = 0, sy = 0, xx = 0, xy = 0, yy = 0, force = 0, mx = 0, my = 0;
      for (int k = 0; k < count; ++k) {
        Load sum;
        for (int corner = 0; corner < 4; ++corner) {
          const double x = contacts[k].x[corner & 1] - x0, y = contacts[k].y[corner >> 1] - y0;
          const double pressure = p + px_slope * x + py_slope * y;
          const double a = pressure > 0 ? contacts[k].area : 0, f = a * pressure;
          s += a, sx += a * x, sy += a * y, xx += a * x * x, xy += a * x * y, yy += a * y * y;
          sum.force += f, sum.x += f * x, sum.y += f * y;
        }
        force += sum.force, mx += sum.x, my += sum.y;
        shares[k] = {sum.force, sum.x + sum.force * px, sum.y + sum.force * py};
      }
      const double error = std::abs(force - total.force) + std::abs(mx) + std::abs(my);
      if (error < 1e-9 * total.force) return true;
      const double c0 = xx * yy - xy * xy, c1 = xy * sy - sx * yy, c2 = sx * xy - xx * sy;
      const double determinant = s * c0 + sx * c1 + sy * c2;
      if (determinant <= 1e-9 * s * xx * yy) return false;
      const double scale = total.force / determinant;
      p = scale * c0, px_slope = scale * c1, py_slope = scale * c2;
    }
    return false;
  }

  // A box put there by someone else may stand by forces that this model cannot find. What it
  // and the boxes under it carry is then unknown, so they are given nothing more.
  void freeze(int i) {
    if (i < 0 || bodies_[i].frozen) return;
    bodies_[i].frozen = true;
    for (int k = bodies_[i].first; k < bodies_[i].last; ++k) freeze(contacts_[k].lower);
  }

  double tilt_;
  int cases_;
  vector<Body> bodies_;
  vector<Contact> contacts_;
  vector<Load> totals_, passed_;  // for each body, and each contact, in each case
};

}  // namespace palletizer
